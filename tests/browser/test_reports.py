import pypdf


def pages(file):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(file).pages]


def test_the_report_is_short_once_there_is_a_verdict_and_the_full_one_stays_at_hand(page):
    page.open_sample("tracker-release")
    page.jump("/query/decision")
    assert "The evidence in brief" in " ".join(pages(page.download(lambda: page.click("#report"))))

    page.type("failure-rate", 50)
    verdict = "The goal is met: at most 50"
    page.see(verdict)
    file = page.download(lambda: page.click("#report"))
    short = pages(file)
    assert file.name.endswith("-decision.pdf")
    assert len(short) <= 2
    assert verdict in short[0]
    assert "How the file was read" in " ".join(short)

    page.click(".report-options")
    page.see("Also include", within="#report-choices")
    full = pages(page.download(lambda: page.click("#full-report")))
    assert len(full) > 2
    assert verdict in full[0]
