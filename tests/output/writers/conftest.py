import io

import pytest
from pypdf import PdfReader


@pytest.fixture
def pdf_pages():
    """The text of each page of a PDF, with single spaces."""
    return lambda pdf: [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.fixture(params=["=1+1", "#include", "<img onerror=x>", '#panic("x")', "$x^2$", r"$\frac$", "*a* _b_ @c \\"])
def markup(request):
    """Text that a spreadsheet, typst, a browser or matplotlib might take for an instruction."""
    return request.param
