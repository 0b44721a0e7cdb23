from browser.driver import Page
from servers import nginx, replica

from srgm_dash import server


def test_a_replica_is_killed_and_nothing_is_lost(browser, tmp_path):
    with replica() as (doomed, one), replica() as (_, other), nginx(tmp_path, [one, other]) as address:
        page = Page(browser, address, tmp_path)
        page.new_tab()
        page.open_sample("sys1")
        page.type("last", 100)
        page.go("/models")
        before = page.rows("fits", "fits")
        doomed.kill()
        page.go("/query")
        page.see("Failure 101")
        page.go("/evaluate")
        page.see("Prefer")
        page.load("/models")
        assert page.rows("fits", "fits") == before
        assert not page.errors()
        page.close_tabs()
    served = (tmp_path / "access.log").read_text()
    assert all(each.removeprefix("http://") in served for each in (one, other))


def test_a_user_signs_in_and_gets_a_report(browser, tmp_path):
    (tmp_path / "users").write_text(server.user_line("tester", "a-long-password"))
    with replica("--users", str(tmp_path / "users")) as (_, address):
        page = Page(browser, address, tmp_path)
        # The browser remembers a name and password given once in the address, as it does those from its dialog.
        browser.get(address.replace("//", "//tester:a-long-password@") + "/assets/logo.svg")
        browser.get("about:blank")
        page.new_tab()
        page.open_sample("ntds")
        assert page.download(lambda: page.click("#report")).read_bytes().startswith(b"%PDF")
        assert not [error for error in page.errors() if "favicon" not in error]
        page.close_tabs()


def test_the_page_works_under_a_prefix_and_outlives_a_restart(browser, tmp_path):
    with replica(SRGM_PREFIX="/team/srgm") as (_, address):
        page = Page(browser, address, tmp_path)
        page.new_tab()
        page.open_sample("ntds")
    page.find(".steps a", "Evaluate Models").click()
    page.see("The server is not answering", ".banner")
    with replica("--prefix", "/team/srgm", "--port", address.split(":")[2].split("/")[0]):
        page.see("Akaike weight")
        assert not page.all(".banner")
        page.close_tabs()
    assert all("CONNECTION" in error for error in page.errors())
