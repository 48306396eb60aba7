// Usage: open-reports.js (FILE LEAST_PLOTS)...
// Fails unless every plot is drawn, answers the pointer, exports and fits a phone, with no error and no request.
const assert = require("node:assert");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const DESKTOP = { width: 1180, height: 900 };
const PHONE = { width: 375, height: 740 };

/** Runs in the page. Gives the titles of the plots that show no coloured mark, or have a position that is no number. */
function blankPlots() {
  const coloured = (colour) => {
    const channels = (colour.match(/\d+/g) ?? [0]).slice(0, 3);
    return Math.max(...channels) - Math.min(...channels) > 40;
  };
  const isMark = (shape) => [getComputedStyle(shape).fill, getComputedStyle(shape).stroke].some(coloured);
  const drawn = (plot) => [...plot.querySelectorAll("svg :is(path, polygon, polyline, circle)")].some(isMark) && !/="[^"]*NaN/.test(plot.innerHTML);
  return [...document.querySelectorAll(".plot")].filter((plot) => !drawn(plot)).map((plot) => plot.ariaLabel);
}

async function resize(page, size) {
  await page.setViewportSize(size);
  await page.waitForFunction(() => [...document.querySelectorAll(".plot")].every((plot) => plot.querySelector("svg")?.getAttribute("width") === String(plot.clientWidth)));
  assert.deepEqual(await page.evaluate(blankPlots), [], "plots are blank");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page is wider than the screen");
}

async function hoverGivesValues(page) {
  for (const plot of await page.locator(".plot").all()) {
    await plot.hover();
    if (await page.locator(".tip").first().waitFor({ timeout: 500 }).then(() => true, () => false)) {
      return assert.match(await page.locator(".tip").first().textContent(), /\d/);
    }
  }
  assert.fail("no plot answers the pointer");
}

async function exportsSvg(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("figure button").first().click()]);
  const text = fs.readFileSync(await download.path(), "utf8");
  const root = await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror, svg > g")?.localName, text);
  assert.equal(root, "g", "the exported plot is not SVG");
}

async function check(browser, file, leastPlots) {
  const page = await browser.newPage({ viewport: DESKTOP });
  const address = pathToFileURL(file).href;
  const faults = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => request.url() === address || /^(data|blob):/.test(request.url()) || faults.push(`request for ${request.url()}`));
  await page.goto(address);
  assert.deepEqual(faults, []);
  const shots = process.env.SHOTS && path.join(process.env.SHOTS, path.basename(file, ".html"));
  if (shots) {
    fs.copyFileSync(file, `${shots}.html`);
    await page.screenshot({ path: `${shots}.png`, fullPage: true });
    await page.pdf({ path: `${shots}.pdf`, format: "A4" });
  }

  await page.evaluate(() => document.querySelectorAll("details").forEach((details) => (details.open = true)));
  await resize(page, DESKTOP);
  const plots = await page.locator(".plot").count();
  assert.ok(plots >= leastPlots, `only ${plots} plots`);
  await hoverGivesValues(page);
  await exportsSvg(page);
  await resize(page, PHONE);
  if (shots) await page.screenshot({ path: `${shots}-phone.png`, fullPage: true });
  assert.equal(await page.locator("img").count(), 0, "text became markup");
  assert.deepEqual(faults, []);
  assert.ok(fs.statSync(file).size < 2e6, "the page is over 2 MB");
  await page.close();
  return plots;
}

(async () => {
  const executablePath = execSync("command -v chromium").toString().trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const pages = process.argv.slice(2);
  for (let i = 0; i < pages.length; i += 2) {
    const outcome = await check(browser, pages[i], Number(pages[i + 1])).then(
      (plots) => `${plots} plots drawn`,
      (error) => ((process.exitCode = 1), `FAILED: ${error.message} ${JSON.stringify(error.actual) ?? ""}`),
    );
    console.log(`${path.basename(pages[i])}: ${outcome}`);
  }
  await browser.close();
})();
