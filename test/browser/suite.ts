import { afterAll, beforeAll, describe, onTestFinished, TestRunner, test } from "vitest";
import { findChromium, launchChromium, NO_BROWSER } from "../../bench/chromium.ts";

/** Declares tests that need Chromium. Without one they are skipped, and said to be, except in CI, where that fails. */
export function inChromium(name, declare) {
  if (!findChromium()) {
    if (process.env.CI === "true") {
      return test(name, () => {
        throw new Error(`CI must run the browser tests, but ${NO_BROWSER}.`);
      });
    }
    process.stderr.write(`\nSKIPPED the browser tests of ${name}: ${NO_BROWSER}.\n`);
    return describe.skip(name, () => declare());
  }
  return describe(name, () => {
    let browser;
    let shared;
    beforeAll(async () => {
      browser = await launchChromium(["--js-flags=--expose-gc"]);
      // A new window costs several times as much as a tab, so a blank tab keeps one open.
      shared = await browser.newContext();
      await shared.newPage();
    });
    afterAll(() => browser?.close());
    declare(async (url, { offline = false, ...options } = {}) => {
      const page = await (Object.keys(options).length > 0 ? browser.newPage(options) : shared.newPage());
      await page.context().setOffline(offline);
      // A page that `beforeAll` opens lasts as long as the browser.
      if (TestRunner.getCurrentTest()) onTestFinished(() => page.close());
      page.faults = [];
      page.on("pageerror", (error) => page.faults.push(error.message));
      await page.goto(url);
      return page;
    });
  });
}
