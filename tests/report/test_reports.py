"""The reports in a real browser, and users' text in them and in the summary."""

import os
import shutil

import pandas as pd
import pytest
from matplotlib.figure import Figure
from selenium import webdriver
from selenium.webdriver.common.by import By

import hydrodyn_ext as hdx
from hulls import QUICK, SHALLOW_DRAFT
from hydrodyn_ext.findings import Finding
from hydrodyn_ext.report.page import Page
from hydrodyn_ext.report.provenance import add_provenance
from references.cases import FOLDER as REFERENCES
from support import simulate

HOSTILE = "=1+<img src=x onerror=document.title='run'>$_$.hdx.dat"
#: The cells and pictures that are out of sight, or cut short.
HIDDEN = """return [...document.querySelectorAll("th, td, img")].filter(each => {
  const box = each.getBoundingClientRect();
  return !box.width || box.left < 0 || box.right > innerWidth || each.scrollWidth > each.clientWidth + 1;
}).map(each => each.textContent)"""
#: Between the margins, in CSS pixels.
A4_WIDTH = 680
KINDS = ["sweep", "compare", "replay", "fit-drag", "fit-viv", "vim", "rao", "eic", "chimneys"]
pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / HOSTILE).write_text("1 FormatVersion\n--- VIV\nMembers\nall")
    study = hdx.Study(
        "cylinder",
        "builtin",
        overrides={"fst.TMax": 50, "ElastoDyn.PtfmSway": 0.01},
        grid={"ext": [HOSTILE], "HydroDyn.AddCLin[2,2]": [90, 1e7, 200, 1000]},
        channels=["PtfmSway"],
        path=folder / HOSTILE,
        name="<b>mine</b>",
    )
    return hdx.sweep(study, folder / "out").directory


@pytest.fixture(scope="module")
def chrome():
    browser, driver = (
        next(filter(None, map(shutil.which, names)), None)
        for names in (["chromium", "chromium-browser", "google-chrome"], ["chromedriver"])
    )
    if not (browser and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync disable-dev-shm-usage"
    for flag in flags.split() + ["no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


def show(chrome, path, width, media="screen"):
    chrome.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
    metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    chrome.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    chrome.get(path.absolute().as_uri())
    return chrome


@pytest.fixture
def page(chrome, folder):
    return show(chrome, shutil.copy(folder / "report.html", folder.parent / "alone.html"), 1300)


def report_of(kind, folder):
    waves = {"SeaState.WaveMod": 2, "SeaState.WaveDir": 90, "SeaState.WaveHs": 0.2, "fst.TMax": 100}
    if kind == "sweep":
        grid = {"SeaState.CurrDIV": [0.2, 0.4]}
        study = hdx.Study(
            "oc3-spar",
            "builtin",
            overrides={"fst.TMax": 20, "SeaState.WaveMod": 2, "SeaState.WaveTMax": 40},
            grid=grid,
            seeds=[1, 2],
            channels=["FairTen1", "HydroMyi"],
            fatigue={"FairTen2": 3},
        )
        return hdx.sweep(study, folder).directory / "report.html"
    if kind == "compare":
        return hdx.write_comparison_report(
            hdx.compare(
                REFERENCES / "spar-waves.outb", REFERENCES / "spar-displaced.outb", channels=["PtfmSurge", "HydroMyi"]
            ),
            folder,
        )
    if kind == "replay":
        return hdx.replay("cylinder", simulate("cylinder", waves), folder, engine="builtin").report
    if kind == "fit-drag":
        return hdx.fit_drag("cylinder", simulate("cylinder", waves), folder, groups="1").extension.with_name(
            "report.html"
        )
    if kind == "fit-viv":
        curve = pd.DataFrame({"Speed": [0.1, 0.14], "Amplitude": [0.15, 0.18]})
        return hdx.fit_viv("cylinder", curve, folder, coefficients="CL").extension.with_name("report.html")
    if kind == "vim":
        site = pd.DataFrame({"Speed": [0.4, 0.5], "Heading": 30, "Probability": 0.5})
        return hdx.vim("oc3-spar", site, 8e6, folder, duration=300, presets=["low", "default", "high"]).report
    if kind == "rao":
        return hdx.rao("cylinder", folder, engine="builtin", headings=[90], resolution=0.01).report
    if kind == "eic":
        return hdx.identify_inertia(hdx.Deck("cylinder", overrides=SHALLOW_DRAFT), folder, **QUICK).report
    if kind == "chimneys":
        (folder / "stacks.csv").write_text("name,height,diameter,f_n,m_eq,delta_s,measured_y_d\nA,60,2,0.8,250,0.2,")
        return hdx.reproduce(kind, folder / "out", data=folder / "stacks.csv").report
    return hdx.reproduce(kind, folder, quick=True).report


@pytest.mark.parametrize("kind", [*KINDS, pytest.param("forced-oscillation", marks=pytest.mark.openfast)])
def test_each_report_is_in_order_and_hides_nothing_on_a_screen_a_phone_or_paper(chrome, tmp_path, kind):
    path = report_of(kind, tmp_path)
    for width in (1300, 400):
        page = show(chrome, path, width)
        assert page.execute_script(HIDDEN) == []
        assert page.execute_script("return document.documentElement.scrollWidth") <= width
    assert not page.find_elements(By.XPATH, "//img[following::h2[@id='warnings']]")
    assert show(chrome, path, A4_WIDTH, "print").execute_script(HIDDEN) == []
    headings = [each.text for each in page.find_elements(By.TAG_NAME, "h2")]
    assert headings.index("Warnings") == 0
    assert headings[-1] == "Inputs and versions"
    assert "hydrodyn_ext 0." in page.find_elements(By.TAG_NAME, "table")[-1].text
    answer = page.find_element(By.XPATH, "//p[not(@class)][following::h2[@id='warnings']]").text
    assert answer.endswith(".")
    assert "quick runs" not in answer
    assert page.find_elements(By.XPATH, "//img[following::h2[.='Inputs and versions']]")
    assert not page.find_elements(By.XPATH, "//h2[.='Inputs and versions']/following::*[self::img or self::p]")
    assert not page.get_log("browser")


def test_headings_stand_over_their_numbers_with_units(page):
    table = page.find_elements(By.TAG_NAME, "table")[-2]
    heads, cells = (
        table.find_elements(By.TAG_NAME, "th"),
        table.find_elements(By.CSS_SELECTOR, "tbody tr:first-child td"),
    )
    assert [each.text for each in heads[1:3]] == ["PtfmSway mean (m)", "PtfmSway std (m)"]
    assert {each.value_of_css_property("text-align") for each in (*heads[1:], *cells[1:])} == {"right"}
    assert cells[0].text.endswith("AddCLin[2,2]=90")


def test_the_table_sorts_by_number(page):
    table = page.find_elements(By.TAG_NAME, "table")[2]
    for expected in (["90", "200", "1000", "1e+07"], ["1e+07", "1000", "200", "90"]):
        table.find_elements(By.TAG_NAME, "button")[4].click()
        assert [cell.text for cell in table.find_elements(By.CSS_SELECTOR, "td:nth-child(5)")] == expected


def test_it_shows_failures_and_pictures_with_no_other_file(page):
    assert [each.text for each in page.find_elements(By.TAG_NAME, "h2")] == [
        "Warnings",
        "Failures",
        "Response against HydroDyn.AddCLin[2,2]",
        "Histories and spectra",
        "Cases",
        "Inputs and versions",
    ]
    assert "PtfmSway" in page.find_element(By.CSS_SELECTOR, "tr.failed").text
    assert [each.get_property("naturalWidth") > 500 for each in page.find_elements(By.TAG_NAME, "img")] == [True, True]
    assert not page.get_log("browser")


def test_without_seeds_the_answer_is_the_largest_value_and_its_case(page, folder):
    summary = pd.read_csv(folder / "summary.csv")
    worst = summary.loc[summary["PtfmSway_max"].idxmax()]
    cells = [each.text for each in page.find_elements(By.CSS_SELECTOR, "table:first-of-type tr:first-child td")]
    assert (float(cells[2]), cells[3]) == (pytest.approx(worst["PtfmSway_max"], rel=1e-3), worst["name"])


def test_a_late_answer_and_a_count_of_warnings_stand_above_the_findings(tmp_path):
    page = Page("Title")
    page.heading("Details")
    page.answer("It is 42.")
    page.findings([Finding("low-disk", "a"), Finding("low-disk", "b"), Finding("low-disk", "c", severity="allowed")])
    text = page.write(tmp_path / "report.html").read_text()
    places = [text.index(each) for each in ("2 warnings", "It is 42.", ">Warnings<", "Details")]
    assert places == sorted(places)


def test_no_report_can_be_finished_without_an_answer_or_with_a_figure_in_it():
    """So every test that writes a report holds its order, as those of the demo and the reproductions do."""
    unanswered, drawn = Page("Title"), Page("Title")
    unanswered.paragraph("A note, below the findings.")
    drawn.paragraph("It is 42.")
    drawn.figure(Figure((1, 1)), "A picture")
    drawn.end_answer()
    for page in (unanswered, drawn):
        with pytest.raises(AssertionError, match="opens with its answer"):
            add_provenance(page, {}, [])


def test_a_heading_is_not_repeated(tmp_path):
    page = Page("Title")
    for text in ("Check", "Check", "Other", "Check"):
        page.heading(text)
    assert page.write(tmp_path / "report.html").read_text().count("<h2>") == 3


def test_users_text_stays_text_in_html(page):
    assert page.title == page.find_element(By.TAG_NAME, "h1").text == "<b>mine</b>"
    assert HOSTILE in page.find_element(By.TAG_NAME, "table").text


def test_users_text_is_no_formula_in_a_spreadsheet(folder):
    assert set(pd.read_csv(folder / "summary.csv")["ext"]) == {"'" + HOSTILE}
