"""Drive the page in a real browser."""

from itertools import pairwise
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.view.browser import chromium
from tests.view.serving import AWKWARD, csv_of, replace, serving

PACKAGES = Path(__file__).parents[3] / "data/packages.csv"


class Page:
    def __init__(self, driver, url):
        self.driver, self.url = driver, url
        driver.get("about:blank")
        driver.get_log("browser")
        driver.get(url)
        self.wait(lambda: self.texts(".node"))

    def wait(self, condition):
        WebDriverWait(self.driver, 30, 0.03).until(lambda _: condition())

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        script = (
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent.trim())"
        )
        return self.driver.execute_script(script, selector)

    def shows(self, selector, *texts):
        try:
            self.wait(lambda: sorted(self.texts(selector)) == sorted(texts))
        finally:
            assert sorted(self.texts(selector)) == sorted(texts), self.texts("#error")

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def ask(self, text):
        self.press(Keys.ESCAPE, "/", text, Keys.ENTER)

    def vertex(self, label):
        nodes = self.driver.find_elements("css selector", ".node")
        return next(node for node in nodes if node.get_attribute("aria-label") == label)

    def follow(self, text):
        self.wait(lambda: text in self.texts("a"))
        self.driver.find_element("link text", text).click()


@pytest.fixture(scope="module")
def driver():
    with chromium.start() as driver:
        yield driver


@pytest.fixture(scope="module")
def server():
    with serving(PACKAGES) as served:
        yield served


@pytest.fixture
def page(driver, server):
    yield Page(driver, server.url)
    assert [line for line in driver.get_log("browser") if line["source"] != "network"] == []


def test_it_starts_with_the_whole_of_a_small_graph_and_loads_nothing_from_elsewhere(page):
    assert len(page.texts(".node")) == 12 and len(page.texts(".edge")) == 19
    page.shows(".node.cyclic", "orders", "billing", "customers")
    page.shows("#size", "12 vertices, 19 arcs")
    loaded = page.driver.execute_script("return performance.getEntriesByType('resource')")
    assert loaded and all(each["name"].startswith(page.url) for each in loaded)


def test_search_and_neighbours_by_keyboard_alone(page):
    page.press("/", "TE")
    page.shows("#question-matches li", "text", "templates")
    page.press(Keys.DOWN, Keys.DOWN, Keys.ENTER)
    page.shows(".node.highlighted", "templates")
    page.shows(".node", "shop", "web", "templates", "text")
    page.shows("#details li", "text", "web")
    page.press(Keys.ESCAPE, Keys.LEFT)
    page.shows("#details h2", "web")
    page.press(Keys.ENTER)
    page.shows(".node.highlighted", "templates", "web")
    assert {"http", "log"} < set(page.texts(".node"))


def test_an_expression_and_back(page):
    page.ask("from(http) and not text")
    page.shows(".node", "http", "tls")
    assert "--within 'from(http) and not text'" in page.find("#command").get_attribute("value")
    page.ask("t*")
    page.shows(".node", "templates", "text", "tls")
    page.driver.back()
    page.shows(".node", "http", "tls")
    page.driver.refresh()
    page.shows(".node", "http", "tls")
    assert page.find("#question").get_attribute("value") == "from(http) and not text"


def test_a_path_by_mouse(page):
    for label, button in ("shop", "Path from here"), ("tls", "Path to here"):
        page.vertex(label).click()
        page.shows("#details h2", label)
        page.driver.find_element("xpath", f"//button[.='{button}']").click()
    page.shows(".node", "shop", "web", "http", "tls")
    assert page.texts(".node.source") + page.texts(".node.target") == ["shop", "tls"]
    page.follow("Every way")
    page.wait(lambda: len(page.texts(".node")) == 8)
    page.find("#copy").click()
    page.shows("#copy", "Copied")
    field = page.find("#cluster")
    field.send_keys(Keys.CONTROL, "v")
    assert field.get_attribute("value").startswith("reach between ")


def test_an_error_leaves_the_drawing_and_goes_with_the_next_answer(page):
    page.ask("from(shpo)")
    page.wait(lambda: "did you mean 'shop'" in page.find("#error").text)
    assert len(page.texts(".node")) == 12
    page.ask("backup")
    page.shows(".node.highlighted", "backup")
    assert not page.find("#error").is_displayed()


def test_labels_that_look_like_markup_stay_text(driver, tmp_path):
    (tmp_path / "<b>.csv").write_text(csv_of(pairwise(AWKWARD)))
    with serving(tmp_path / "<b>.csv", "--raw-cells") as server:
        page = Page(driver, server.url)
        page.shows(".node", *AWKWARD)
        page.press("/", "<")
        page.shows("#question-matches li", *(label for label in AWKWARD if "<" in label))
        for label in AWKWARD:
            page.ask(label)
            page.shows("#details h2", label)
            page.shows("#title", f"Around {label}")
            page.follow("All it reaches")
            page.shows(".node", *AWKWARD[AWKWARD.index(label) :])
        page.ask("<img>")
        page.wait(lambda: "<img>" in page.find("#error").text)
        assert page.texts("img, body script") == [] and page.texts("#file") == ["<b>.csv"]


def test_groups_open_and_a_replaced_file_is_noticed(driver, tmp_path):
    file = tmp_path / "imports.csv"
    file.write_text(csv_of((f"web.m{i}", f"db.m{i % 2}") for i in range(8)))
    with serving(file) as server:
        page = Page(driver, server.url)
        sizes = {"web": 60, "jobs": 50}
        replace(file, csv_of((f"{k}.m{i}", f"db.m{i % 3}") for k in sizes for i in range(sizes[k])))
        page.wait(lambda: len(page.texts(".node.merged")) == 3)
        ActionChains(driver).double_click(page.vertex("db")).perform()
        page.shows(".node", "db.m0", "db.m1", "db.m2")
        file.unlink()
        page.wait(lambda: "no such file" in page.find("#stale").text)
