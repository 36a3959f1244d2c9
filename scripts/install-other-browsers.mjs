// Makes sure that the tests have Debian's Firefox and WebKit.
import { existsSync } from "node:fs";
import { aptInstall, isRootOnDebian } from "./apt.mjs";

const PROGRAMS = ["/usr/bin/firefox-esr", "/usr/bin/WebKitWebDriver", "/usr/bin/xvfb-run"];
const PACKAGES = "firefox-esr webkit2gtk-driver xvfb xauth dbus-x11";

if (!PROGRAMS.every((path) => existsSync(path))) {
  if (!isRootOnDebian) {
    console.error(`These tests need Debian's Firefox and WebKit. As root, run: apt-get install ${PACKAGES}`);
    process.exit(1);
  }
  aptInstall(PACKAGES);
}
