from urllib.parse import urlsplit

from browser.driver import Page, pdf_pages
from servers import nginx, replica, serving

from srgm_dash import server
from srgm_dash.app import create_app


def test_a_replica_is_killed_and_nothing_is_lost(browser, tmp_path):
    with replica() as (doomed, one), serving(create_app().server) as other, nginx(tmp_path, [one, other]) as address:
        page = Page(browser, address, tmp_path)
        page.new_tab()
        page.open_sample("sys1", at="/models")
        page.set(last=100)
        before = page.rows("fits", "fits")
        doomed.kill()
        page.go("/query")
        page.see("Failure 101")
        page.load("/models")
        assert page.rows("fits", "fits") == before
        assert not page.errors()
        page.close_tabs()
    served = (tmp_path / "access.log").read_text()
    assert all(each.removeprefix("http://") in served for each in (one, other))


def test_a_user_signs_in_under_a_prefix_outlasts_a_restart_and_gets_a_report(browser, tmp_path):
    (users := tmp_path / "users").write_text(server.user_line("tester", "a-long-password"))
    with replica("--users", str(users), SRGM_PREFIX="/team/srgm") as (_, address):
        page = Page(browser, address, tmp_path)
        page.close_tabs()
        # The browser remembers a name and password given once in the address, as it does those from its dialog.
        browser.get(address.replace("//", "//tester:a-long-password@") + "/assets/logo.svg")
        browser.get("about:blank")
        page.new_tab()
        page.open_sample("ntds")
        assert not [error for error in page.errors() if "favicon" not in error]
    page.find(".steps a", "Evaluate Models").click()
    page.see("The server is not answering", ".banner")
    with replica("--users", str(users), "--prefix", "/team/srgm", "--port", str(urlsplit(address).port)):
        page.see("Akaike weight")
        assert not page.all(".banner")
        # Without a goal there is no verdict, so the report is the full one.
        assert "The evidence in brief" in " ".join(pdf_pages(page.download(lambda: page.click("#report"))))
        page.close_tabs()
    assert all("CONNECTION" in error for error in page.errors())
