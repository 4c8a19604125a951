"""Read what a run wrote for people: its pages and Word files."""

import zipfile

from lxml import etree, html


def text_of(page, part="main"):
    return " ".join(html.parse(page.open("rb")).find(f".//{part}").text_content().split())


def word_text(file):
    """All the text of a Word file, without spaces, which Word keeps in other places than a page does."""
    with zipfile.ZipFile(file) as archive:
        return "".join("".join(etree.fromstring(archive.read("word/document.xml")).itertext()).split())


def assert_word_has_the_page(page):
    """Each heading, paragraph, list item, caption and table row must be there. Only links and controls need not."""
    main, in_word = html.parse(page.open("rb")).find(".//main"), word_text(page.with_suffix(".docx"))
    for element in main.xpath(".//form | .//script | .//*[contains(@class, 'screen')] | ./section/h2"):
        element.drop_tree()
    blocks = list(main.iter("h1", "h2", "h3", "h4", "h5", "p", "li", "caption", "figcaption", "tr"))
    texts = ["".join(block.text_content().split()) for block in blocks]
    assert len(texts) > 20
    assert [text for text in texts if text not in in_word] == []
