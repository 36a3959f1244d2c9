// Makes sure that the tests have a Chromium: one that is there, Debian's when we are root there, or else Playwright's.
import { execSync } from "node:child_process";
import { findChromium } from "../test/browser/support/chromium.js";
import { aptInstall, isRootOnDebian } from "./apt.mjs";

if (!findChromium()) {
  if (isRootOnDebian) aptInstall("chromium");
  else execSync("npx playwright install chromium --no-shell", { stdio: "inherit" });
}
