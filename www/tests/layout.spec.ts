import { audit } from "./support/audit";
import { COIN, coin } from "./support/models";
import type { Playground } from "./support/playground";
import { expect, test } from "./support/test";

test.use({ viewport: { width: 1280, height: 720 } });

/** The catcher may wait for ever, which is worth a warning. */
const warned = { ...coin, model: COIN.replace("x<=2", "s!=1 => x<=2") };

const box = async (app: Playground) => (await app.view.boundingBox()) ?? { width: 0, height: 0 };

test("on a low screen the view has most of the height, whatever the warnings", async ({ app }) => {
  await app.open(warned);
  await expect(app.results.getByText("Warning:")).toBeHidden();
  expect((await box(app)).height).toBeGreaterThan(720 * 0.6);
  await app.results.getByText(/^\d warnings?/).click();
  await expect(app.results.getByText("Warning:").first()).toBeVisible();

  await app.open(coin);
  await app.rows.first().click();
  await expect(app.page.getByRole("table", { name: "Alternatives" })).toBeInViewport({ ratio: 1 });
  await app.show("Play");
  await expect(app.button("Make the best move")).toBeInViewport({ ratio: 1 });
});

test("panes fold and resize, and a link keeps them so", async ({ app, stranger }) => {
  await app.open(coin);
  const splitter = app.page.getByRole("separator", { name: "Width of the model" });
  await splitter.hover();
  await app.page.mouse.down();
  await app.page.mouse.move(400, 300);
  await app.page.mouse.up();
  await expect.poll(async () => (await box(app)).width).toBeCloseTo(1280 - 400, -1);
  await splitter.press("ArrowRight");
  await expect.poll(async () => (await box(app)).width).toBeLessThan(1280 - 415);
  await app.button("Question").click();
  await expect(app.property).toBeHidden();

  await stranger.page.setViewportSize({ width: 1280, height: 720 });
  await stranger.open(await app.share());
  await expect(stranger.property).toBeHidden();
  expect((await box(stranger)).width).toBeCloseTo((await box(app)).width);

  await app.button("Hide the model").click();
  await expect(app.model).toBeHidden();
  expect((await box(app)).width).toBe(1280);
  await app.rows.first().click();
  await app.button("line 14").first().click();
  await expect.poll(() => app.selection()).toContain("[toss]");
});

test("a presentation has large type, which a link and the next example keep", async ({ app }) => {
  const size = () =>
    app.value.evaluate((value) => Number.parseFloat(getComputedStyle(value).fontSize));
  await app.open(coin);
  const usual = await size();
  await app.button("Present in large type").click();
  await expect.poll(size).toBeGreaterThan(usual * 1.3);
  await app.open(await app.share());
  await app.choose("Examples", "Sending a message");
  await expect(app.value).toHaveText("0.75");
  await expect.poll(size).toBeGreaterThan(usual * 1.3);
  await audit(app.rows);
  await app.button("Present in large type").click();
  await expect(app.model).toBeVisible();
  await expect.poll(size).toBe(usual);
});

test("a presentation lasts through a reload and into a draft, and ends when told", async ({
  app,
}) => {
  const present = app.button("Present in large type");
  const expectPresenting = async (title: string, pressed: boolean) => {
    await expect(app.field("Title")).toHaveValue(title);
    await expect(present).toHaveAttribute("aria-pressed", String(pressed));
  };
  await app.open(coin);
  await app.append("// mine");
  await app.choose("Examples", "Sending a message");
  await expect(app.value).toHaveText("0.75");
  await present.click();
  await app.page.reload();
  await expectPresenting("Sending a message", true);
  await app.choose("Drafts", "Coin");
  await expectPresenting("Coin", true);
  await app.choose("File", "New model");
  await expectPresenting("Untitled", true);
  await present.click();
  await app.choose("Drafts", "Coin");
  await expectPresenting("Coin", false);
  await expect(app.model).toBeVisible();
});

test("an embed fits a column of 760 px, and can show one view alone", async ({ app, stranger }) => {
  const embed = async () => {
    const code = await app.field("Embed code").inputValue();
    await stranger.page.goto(new URL("/lecture", app.site).href);
    await stranger.page.setContent(code.replace("100%", "760"));
    return stranger.page.frameLocator("iframe");
  };
  await app.open({ ...coin, view: "play" });
  await app.button("Share").click();
  const whole = await embed();
  await expect(whole.getByTestId("value")).toBeInViewport();
  await expect(whole.getByRole("button", { name: "Make the best move" })).toBeInViewport({
    ratio: 1,
  });
  expect(await whole.locator("html").evaluate((page) => page.scrollWidth)).toBeLessThanOrEqual(760);

  const before = await app.field("Embed code").inputValue();
  await app.field("Embed only the open view").check();
  await expect(app.field("Embed code")).not.toHaveValue(before);
  const alone = await embed();
  await alone.getByRole("button", { name: "Make the best move" }).click();
  await expect(alone.getByRole("table", { name: "Timeline" })).toContainText("toss");
  await expect(alone.getByRole("tab")).toHaveCount(0);
  await expect(alone.getByLabel("Model", { exact: true })).toBeHidden();
});
