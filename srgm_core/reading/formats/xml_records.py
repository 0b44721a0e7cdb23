"""XML as trackers write it: an element for each report, as in Jira's feed and Bugzilla's and Redmine's lists."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from srgm_core.common.errors import DataError

from .grid import TOO_MANY_CELLS, Grid, check_size
from .records import Record, tabulated

# An element or attribute costs over 100 bytes in memory, and as few as four in the file.
MOST_TAGS, MOST_ATTRIBUTES = 2_000_000, 1_000_000
_DEEPEST = 4
_COPIED = re.compile(r"(?P<above>[^<]{1,500}+)(?:<[?!][^<>]*>[^<]{0,20})*<(?P<root>[^\W\d][\w:.-]*)")
_RECORDS = {"item", "bug", "issue", "entry", "ticket", "defect", "workitem", "record", "row", "failure"}


def is_xml(text: str) -> bool:
    return re.match(r"\s*<(\?xml|!|[^\W\d][\w:.-]*(\s[^<>]*)?>\s*<)", text[:2000]) is not None


def as_served(text: str) -> str:
    """Undo what a browser adds to XML that is copied from its window: a sentence above, and marks that fold elements.

    The browser also shows "&amp;" as a bare "&". Any other text is returned as it is.
    """
    copied = _COPIED.match(text[:2000])
    if not copied or not text.rstrip().endswith(f"</{copied['root']}>") or is_xml(text):
        return text
    unfolded = re.sub(r"(?m)^[ \t]*[-−+▼▶][ \t]*(?=<)", "", text[copied.end("above") :])
    return re.sub(r"&(?!(?:amp|lt|gt|quot|apos|#\w+);)", "&amp;", unfolded)


def guarded_parser(encoding: str | None) -> expat.XMLParserType:
    """A parser that expands and fetches nothing: declarations in the file are refused, and those outside never asked
    for.
    """

    def refuse_declarations(_name: str, _system: str | None, _public: str | None, has_its_own: int) -> None:
        if has_its_own:
            raise DataError(
                "This XML declares entities or defaults of its own, which are never read. Export it as CSV."
            )

    # Without namespaces, whose names would be copied into every tag.
    parser = expat.ParserCreate(encoding)
    parser.StartDoctypeDeclHandler = refuse_declarations
    return parser


def parsed(text: str) -> Element:
    if text.count("<") > MOST_TAGS or text.count("=") > MOST_ATTRIBUTES:
        raise DataError(TOO_MANY_CELLS)
    parser, builder = guarded_parser("utf-8"), TreeBuilder()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(re.sub("[\x0b\x0c\ufffe\uffff]", " ", text.lstrip()), True)
    except expat.ExpatError as error:
        raise DataError(f"This XML is damaged or cut short ({error}). Export it again.") from None
    return builder.close()


def local(name: str) -> str:
    return name.rpartition(":")[2]


def xml_grid(root: Element) -> Grid:
    elements = _record_elements(root)
    if not elements:
        raise DataError("This XML holds no records. Give a tracker's list of reports, with the date of each.")
    check_size(len(elements), 1)
    counter = root.find("channel/issue")
    total = root.get("total_count") if counter is None else counter.get("total")
    return tabulated([_record(element, 0) for element in elements], total)


def _record_elements(root: Element) -> list[Element]:
    """Find the records' elements.

    The outermost that are named as reports are; or else the most numerous at the first level where any repeat.
    """
    repeated: list[Element] = []
    for level in _levels(root):
        filled = [element for element in level if len(element) or element.attrib]
        if not filled:
            continue
        named = [element for element in filled if local(element.tag).lower() in _RECORDS]
        # Jira's feed has a childless <issue> that only counts the items.
        named = [element for element in named if len(element)] or ([] if root.tag == "rss" else named)
        tag, times = Counter(element.tag for element in named or filled).most_common(1)[0]
        if named and (times > 1 or not repeated):
            return [element for element in named if element.tag == tag]
        if times > 1 and not repeated:
            repeated = [element for element in filled if element.tag == tag]
            if any(not len(child) for child in repeated[0][:3]) and times > 10:
                break
    return repeated


def _levels(root: Element) -> Iterator[list[Element]]:
    level = [root]
    for _ in range(_DEEPEST):
        yield (level := [child for element in level for child in element])


def _record(element: Element, depth: int) -> dict[str, object]:
    fields: dict[str, list[object]] = {}
    for name, value in element.attrib.items():
        if not name.startswith("xmlns"):
            fields[local(name)] = [value]
    for child in element:
        named = _field_name(child)
        content = "".join(child.itertext()) if named else _value(child, depth + 1)
        fields.setdefault(named or local(child.tag), []).append(content)
    return {name: values[0] if len(values) == 1 else values for name, values in fields.items()}


def _field_name(element: Element) -> str | None:
    """Name an element's field.

    A field may be named by an attribute: <field name="created">.
    """
    return element.get("name") or element.get("Name") if local(element.tag).lower() == "field" else None


def _value(element: Element, depth: int) -> object:
    if not len(element):
        return (element.text or "").strip() or element.get("name") or element.get("term") or ""
    if depth >= _DEEPEST or local(element.tag) in ("comments", "long_desc", "attachment"):
        return ""
    if (custom := _custom_field(element)) is not None:
        return custom
    if _field_name(element[0]):
        return _record(element, depth)
    if len({child.tag for child in element}) == 1 and (len(element) > 1 or element.tag.startswith(element[0].tag[:-1])):
        return [_value(child, depth + 1) for child in element]
    return _record(element, depth)


def _custom_field(element: Element) -> Record | None:
    """Read a custom field of Jira's or Redmine's."""
    if name := element.findtext("customfieldname"):
        return {"name": name.strip(), "value": [(each.text or "").strip() for each in element.findall("*/*")]}
    if element.tag == "custom_field" and (name := element.get("name")):
        return {"name": name, "value": [each.text for each in element.iter("value") if each.text and not len(each)]}
    return None
