import { afterAll, beforeAll, describe, test } from "vitest";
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
    beforeAll(async () => {
      browser = await launchChromium(["--js-flags=--expose-gc"]);
    });
    afterAll(() => browser?.close());
    declare(async (url, options) => {
      const page = await browser.newPage(options);
      page.faults = [];
      page.on("pageerror", (error) => page.faults.push(error.message));
      await page.goto(url);
      return page;
    });
  });
}
