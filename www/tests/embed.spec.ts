import type { Page } from "@playwright/test";
import { coin } from "./support/models";
import { expect, test } from "./support/test";

async function embed(page: Page, site: string, fragment: string) {
  await page.goto(new URL("/lecture", site).href);
  await page.setContent(`<iframe src="${site}${fragment}" width="1300" height="850"></iframe>`);
  const frame = page.frameLocator("iframe");
  const model = frame.getByLabel("Model", { exact: true });
  const append = async (text: string) => {
    await model.press("ControlOrMeta+End");
    await page.keyboard.insertText(text);
    await expect(frame.getByText("Not saved")).toBeVisible();
  };
  return { frame, model, append };
}

test("an embed on the reader's own site neither reads nor writes their storage", async ({
  app,
}) => {
  const { page, site } = app;
  await app.open(coin);
  await app.append("// mine");
  await page.goto(new URL("/lecture", site).href);
  const stored = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  const before = await stored();

  const { frame, model, append } = await embed(page, site, "#v1&embed&lesson=clocks");
  await append("// in the frame");
  await frame.getByRole("group", { name: "Predict" }).getByRole("button").first().click();
  await frame.getByRole("link", { name: "Make a cup yourself" }).click();
  await expect(frame.getByRole("alert")).toHaveText(/edits aside\. +Bring them back/);
  await frame.getByRole("button", { name: "Bring them back" }).click();
  await expect(model).toContainText("// in the frame");
  await model.evaluate(() => location.reload());
  await expect(frame.getByText("Not saved")).toBeHidden();
  await expect(frame.getByRole("region", { name: "Lesson" })).toContainText("Lesson 1 of");

  const damaged = await embed(page, site, "#v1&embed&w=eJy");
  await expect(damaged.frame.getByRole("alert")).toContainText("cut short");
  await expect(damaged.frame.getByLabel("Title")).toHaveValue("Sending a message");
  await damaged.append("// in the frame");
  await page.goto(new URL("/lecture", site).href);
  expect(await stored()).toBe(before);
});

test("where storage is blocked, an embed does not mention it or hold up leaving", async ({
  app: { page, site },
}) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, { get: refuse });
  });
  const { frame, model, append } = await embed(page, site, "#v1&embed&example=message");
  await append("// in the frame");
  await expect(frame.getByRole("alert")).toBeEmpty();
  const mayLeave = () => dispatchEvent(new Event("beforeunload", { cancelable: true }));
  expect(await model.evaluate(mayLeave)).toBe(true);
});
