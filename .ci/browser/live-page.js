// Usage: live-page.js ROWS.csv COMMAND...
// Feeds a stream in two halves. Fails unless its open page follows, with no error and no request to another place.
const assert = require("node:assert");
const { execSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { chromium } = require("playwright-core");

async function main() {
  const [file, program, ...words] = process.argv.slice(2);
  const lines = fs.readFileSync(file, "utf8").split("\n").filter((line) => !line.startsWith("oops"));
  const stream = spawn(program, words, { stdio: ["pipe", "ignore", "pipe"] });
  const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim(), args: ["--disable-gpu", "--disable-quic"] });
  try {
    const [note] = await once(stream.stderr, "data");
    const address = note.toString().match(/http:\S+/)[0];
    const page = await browser.newPage();
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    await page.goto(address);
    await page.getByText("waiting for the first").waitFor();
    for (const [from, to] of [[0, 401], [401, 851]]) {
      stream.stdin.write(lines.slice(from, to).join("\n") + "\n");
      await page.locator("header dd", { hasText: new RegExp(`^${to - 1}\\b`) }).waitFor();
      await page.locator(".plot svg path").first().waitFor({ state: "attached" });
    }
    assert.deepEqual(faults, []);
    console.log("the live page follows the stream");
  } finally {
    await browser.close();
    stream.stdin.end();
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
