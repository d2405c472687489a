// Starts the system's own Firefox and WebKit. Playwright needs builds of its own for these two, so
// Puppeteer drives the one over WebDriver BiDi, and Selenium the other over WebDriver.
import { spawn } from "node:child_process";
import puppeteer from "puppeteer-core";
import { Builder, By } from "selenium-webdriver";
import { waitForServer } from "selenium-webdriver/http/util.js";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { findProgram } from "./programs.js";

const START_MS = 60_000;
const WINDOW = { width: 1440, height: 900 };

/** The little that a short run needs of a browser. Elements are named by XPath. */
export interface Visitor {
  goto(address: string): Promise<void>;
  click(xpath: string): Promise<void>;
  /** Types at the end of the line. */
  type(xpath: string, text: string): Promise<void>;
  evaluate(expression: string): Promise<string>;
  /** Until the next `goto`, all else happens in the page's frame. */
  enterFrame(): Promise<void>;
  /** The addresses of all its tabs. */
  tabs(): Promise<string[]>;
  close(): Promise<void>;
}

export async function startFirefox(): Promise<Visitor> {
  const executablePath = findProgram(["firefox-esr", "firefox"]);
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: WINDOW,
    timeout: START_MS,
  });
  const page = await browser.newPage();
  let frame = page.mainFrame();
  return {
    goto: async (address) => {
      await page.goto(address);
      frame = page.mainFrame();
    },
    enterFrame: async () => {
      const inner = await (await page.waitForSelector("iframe"))?.contentFrame();
      if (!inner) throw new Error("the page has no frame");
      frame = inner;
    },
    click: (xpath) => frame.click(`xpath/${xpath}`),
    type: async (xpath, text) => {
      await frame.focus(`xpath/${xpath}`);
      await page.keyboard.press("End");
      await page.keyboard.type(text);
    },
    evaluate: async (expression) => String(await frame.evaluate(expression)),
    tabs: async () => (await browser.pages()).map((tab) => tab.url()),
    close: () => browser.close(),
  };
}

export async function startWebKit(): Promise<Visitor> {
  const port = await findFreePort("127.0.0.1");
  const address = `http://127.0.0.1:${port}`;
  const display = [
    "--auto-servernum",
    `--server-args=-screen 0 ${WINDOW.width}x${WINDOW.height}x24`,
  ];
  // A process group of its own, so that the display and the browser end with the driver.
  const server = spawn("xvfb-run", [...display, "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  const stop = () => void (server.pid && process.kill(-server.pid));
  try {
    await waitForServer(address, START_MS);
    const driver = await new Builder()
      .usingServer(address)
      .withCapabilities({ browserName: "MiniBrowser" })
      .build();
    await driver.manage().window().setRect(WINDOW);
    return {
      goto: (address) => driver.get(address),
      enterFrame: () => driver.switchTo().frame(0),
      click: (xpath) => driver.findElement(By.xpath(xpath)).click(),
      type: (xpath, text) => driver.findElement(By.xpath(xpath)).sendKeys(text),
      evaluate: (expression) => driver.executeScript(`return ${expression}`),
      tabs: async () => {
        const addresses = [];
        for (const tab of await driver.getAllWindowHandles()) {
          await driver.switchTo().window(tab);
          addresses.push(await driver.getCurrentUrl());
        }
        return addresses;
      },
      close: () => driver.quit().finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
