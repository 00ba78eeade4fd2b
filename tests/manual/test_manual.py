"""The code in the README, the docs and the docstrings runs, and prints what they show."""

import doctest
import inspect
import pkgutil
import re
import shlex
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import matplotlib
import pytest
import typer
from matplotlib import pyplot

import eigenflow as ef
from eigenflow.cli import main
from eigenflow.cli.commands import app

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
MODULES = [each.name for each in pkgutil.walk_packages(ef.__path__, "eigenflow.")]

matplotlib.use("agg")


def text_of(page):
    return page.read_text(encoding="utf-8")


def check_session(session, capsys):
    """Each line that a page shows must be printed; "..." stands for any others."""
    session = session.replace("\\\n", "")
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
        program, *arguments = shlex.split(command, comments=True)
        assert program == "eigenflow"
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        printed = " ".join(" ".join(capsys.readouterr()).split())
        assert stop.value.code == (2 if shown.startswith("Error") else 0), printed
        for part in (part for line in shown.splitlines() for part in line.split("...")):
            assert " ".join(part.split()) in printed


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name
)
def test_the_code_of_a_page_runs_from_top_to_bottom(page, tmp_path, monkeypatch, capsys, request):
    monkeypatch.chdir(tmp_path)
    if page.name == "gallery.md":
        for file in request.getfixturevalue("shared_data").iterdir():
            (tmp_path / file.name).symlink_to(file)
    names = {}
    for language, code in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            check_session(code, capsys)
    pyplot.close("all")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_within_the_project_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_examples_in_the_docstrings_hold():
    modules = [import_module(name) for name in MODULES if not name.endswith("__main__")]
    outcomes = [doctest.testmod(module) for module in modules]
    pyplot.close("all")
    assert sum(outcome.attempted for outcome in outcomes) > 20
    assert sum(outcome.failed for outcome in outcomes) == 0


@pytest.mark.parametrize("name", re.findall("automodule:: (.*)", text_of(DOCS / "api.md")))
def test_every_public_name_has_words_for_the_reference(name):
    module = import_module(name)
    for each in (getattr(module, public) for public in module.__all__):
        assert each.__doc__, each
        if inspect.ismodule(each):
            assert f"automodule:: {each.__name__}\n" in text_of(DOCS / "api.md")
        if inspect.isclass(each) and not issubclass(each, Exception):
            members = {*dir(each), *getattr(each, "__dataclass_fields__", ())}
            assert [member for member in members if not is_described(each, member)] == []


@pytest.mark.parametrize("name", re.findall("automodule:: (.*)", text_of(DOCS / "api.md")))
def test_every_public_function_describes_its_parameters_and_what_it_returns(name):
    module, lacking = import_module(name), []
    public = [getattr(module, each) for each in module.__all__]
    public += [m for kind in filter(inspect.isclass, public) for _, m in inspect.getmembers(kind)]
    for each in filter(inspect.isfunction, public):
        if each.__name__.startswith("_") or not each.__module__.startswith("eigenflow"):
            continue
        text, signature = inspect.getdoc(each) or "", inspect.signature(each)
        described = re.findall(r"\w+", text.partition("Parameters\n-")[2])
        wanting = {*signature.parameters} - {"self", *described}
        if wanting or (signature.return_annotation is not None and "Returns\n-" not in text):
            lacking.append(each.__qualname__)
    assert lacking == []


def is_described(kind, member):
    value = getattr(kind, member, None)
    has_docstring = hasattr(value, "__get__") and inspect.getdoc(value)
    return member.startswith("_") or has_docstring or re.search(rf"\b{member}\b", kind.__doc__)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_generated_section_is_empty(page):
    sections = re.findall(r"<!-- begin (.*?) -->(.*?)<!-- end \1 -->", text_of(page), re.DOTALL)
    assert len(sections) == text_of(page).count("<!-- begin ")
    assert [name for name, content in sections if not content.strip()] == []


def test_the_readme_leads_to_every_page():
    names = {page.relative_to(ROOT).as_posix() for page in PAGES} - {"README.md", "docs/index.md"}
    assert {name for name in names if f"]({name}" not in text_of(ROOT / "README.md")} == set()


def test_the_version_is_the_same_everywhere():
    assert tomllib.loads(text_of(ROOT / "pyproject.toml"))["project"]["version"] == ef.__version__
    assert f"\nversion: {ef.__version__}\n" in text_of(ROOT / "CITATION.cff")


def test_every_flag_is_documented():
    flags = {
        flag
        for command in typer.main.get_command(app).commands.values()
        for parameter in command.params
        for flag in parameter.opts
        if flag.startswith("--")
    }
    documented = text_of(DOCS / "commands.md") + text_of(DOCS / "files.md")
    assert [flag for flag in flags if not re.search(rf"{flag}(?![\w-])", documented)] == []


def test_importing_the_entry_points_or_asking_for_help_loads_nothing_heavy():
    script = "import sys, eigenflow.cli.commands; from eigenflow import analyze, analyze_series"
    script += "; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "typer" in loaded.split()
    assert not {"scipy", "matplotlib", "plotly", "flint", "joblib"} & set(loaded.split())
