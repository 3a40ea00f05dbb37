"""Debian's Chromium under Selenium, which `make test-browser` installs."""

import os
import shutil

from selenium import webdriver


def start(width=1280, height=800):
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert browser and driver, "Chromium or its driver is missing; run `make test-browser`"
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.add_argument("--headless")
    options.add_argument(f"--window-size={width},{height}")
    options.add_argument("--disable-dev-shm-usage")  # a container has too little there
    # The browser gets no way to any other machine.
    options.add_argument("--disable-background-networking")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.add_argument("--no-proxy-server")
    if os.geteuid() == 0:  # Chromium's sandbox refuses to start for root
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))
