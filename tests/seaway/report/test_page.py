"""The report in a real browser."""

import base64
from xml.etree import ElementTree

import seaway

NAME = r'<script>alert(1)</script> $\frac{a & "b"'


def test_the_report_is_whole_in_itself_and_keeps_names_as_text(browser_page, sea_file, tmp_path):
    models = {NAME: "omae2020-hs-tz", "textbook": "dnv-hs-tz"}
    contours = {"methods": ["iform", "highest-density"], "return_periods": [1, 500]}
    study = {"title": NAME, "data": {"path": sea_file}, "models": models, "contours": contours}
    results = seaway.run(study, out=tmp_path)
    page, events = browser_page, []
    page.on("request", lambda request: request.url.startswith("data:") or events.append(request.url))
    for event in ("dialog", "pageerror", "console"):
        page.on(event, lambda message: events.append(message))
    page.goto(address := (tmp_path / "report.html").as_uri())

    assert events == [address]
    assert page.locator("script").count() == 0 and page.title() == page.inner_text("h1") == NAME
    assert page.locator("table[aria-label=Notices] tbody tr").count() == len(results["warnings"])
    assert page.locator("#headline table").bounding_box()["y"] < 400
    overview = page.locator("table[aria-label=Contours]")
    first_row = overview.locator("tbody tr").first.locator("td").all_inner_texts()
    assert first_row[:3] == [NAME, "IFORM", "1"]
    assert abs(float(first_row[3]) - results.contours[0]["hs"].max()) < 0.01
    widths = page.eval_on_selector_all("img", "images => images.map(image => image.naturalWidth)")
    assert len(widths) >= 8 and min(widths) > 300
    for words in ("Design sea states", "hs.scale", "1/m", "Winterstein", "Haselsteiner"):
        assert words in page.inner_text("main")
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_a_variable_name_stays_text_in_a_figure(sea_model, tmp_path):
    name = r"$\nosuch <b>$"
    columns = dict(zip(("hs", name), sea_model.sample(3000, seed=1).T, strict=True))
    model = {"use": "copula", "marginals": dict.fromkeys(columns, "lognormal"), "copula": "independence"}
    data = {"path": seaway.Record(columns=columns, state_hours=3.0)}
    seaway.run({"data": data, "models": {"m": model}, "contours": {"methods": "iform"}}, out=tmp_path)
    image = (tmp_path / "report.html").read_text(encoding="utf-8").partition("base64,")[2].partition('"')[0]
    assert name in ElementTree.fromstring(base64.b64decode(image)).itertext()
