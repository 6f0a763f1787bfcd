// The system's own browsers. Each is on PATH, or at the path in the variable CHROMIUM or FIREFOX.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";

function find(variable, names) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] || candidates.find(existsSync);
  if (!path)
    throw new Error(`${names[0]} is not on PATH. Install it, or set ${variable} to its path.`);
  return path;
}

/** The tests need nothing but localhost. */
const OFFLINE = ["--disable-component-update", "--disable-quic"];

export const launchChromium = () =>
  puppeteer.launch({
    executablePath: find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    // It does not start as root with its sandbox.
    args: process.getuid?.() === 0 ? [...OFFLINE, "--no-sandbox"] : OFFLINE,
  });

const launchFirefox = () =>
  puppeteer.launch({
    browser: "firefox",
    executablePath: find("FIREFOX", ["firefox", "firefox-esr"]),
  });

export const BROWSERS = { Chromium: launchChromium, Firefox: launchFirefox };

export const textsOf = (page, selector) =>
  page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
