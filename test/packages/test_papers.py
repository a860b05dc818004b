"""The pages that repeat something from the code must still agree with it."""

import re

from conftest import ROOT


def test_the_code_on_the_tutorial_page_comes_from_the_tutorial():
    files = {"cpp": "tutorial.cpp", "cmake": "CMakeLists.txt"}
    blocks = re.findall(r"```(cpp|cmake)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.DOTALL)
    assert {language for language, _ in blocks} == files.keys()
    for language, block in blocks:
        source = (ROOT / "example/tutorial" / files[language]).read_text()
        assert block in source


def test_the_citation_and_the_changelog_name_the_version_that_is_built():
    version = re.search(r"Ifpack2RSAI VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"\n## {version}\n" in (ROOT / "CHANGELOG.md").read_text()
    assert f'\nversion = "{version}"\n' in (ROOT / "pyproject.toml").read_text()
