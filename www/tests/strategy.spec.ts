import { coin, corridor } from "./support/models";
import { expect, test } from "./support/test";

test("the table shows each player's moves, and can be narrowed and sorted", async ({ app }) => {
  await app.open(coin);
  // The tosser hurries, and the catcher dawdles, which costs 2 before the 4 that remain.
  await expect(app.rows).toHaveText([
    /tosser.*s=0.*wait 1, then toss4$/,
    /catcher.*s=1.*wait 2, then back6$/,
  ]);
  await app.button("Value").click();
  await app.button("Value").click();
  await expect(app.rows).toHaveText([/catcher/, /tosser/]);
  await app.select("Player", "tosser");
  await expect(app.rows).toHaveText([/toss/]);
  await app.field("Filter").fill("back");
  await expect(app.view).toContainText("No row matches");
  await app.field("Filter").fill("x<9");
  await expect(app.view).toContainText("A clock is matched as the rows write it");
});

test("rows merge over time left, unless asked not to", async ({ app }) => {
  await app.open({
    ...coin,
    properties: ['<<tosser>>Pmax=? [ F<=30 "won" ]'],
    table: { allStates: true },
  });
  await expect(app.strategy).toContainText(/\d\.\.\d/);
  await app.field("Merge rows").uncheck();
  await expect(app.strategy).not.toContainText(/\d\.\.\d/);
  await expect(app.button("Time left")).toBeVisible();
});

test("a row shows its alternatives, and leads to its command and its state", async ({ app }) => {
  await app.open(coin);
  await app.rows.first().click();
  const alternatives = app.page.getByRole("table", { name: "Alternatives" }).getByRole("row");
  await expect(alternatives).toHaveText([/Value/, /toss4chosen/, /toss5worse by 1/]);
  await app.button("line 14").first().click();
  await expect.poll(() => app.selection()).toContain("[toss]");
  await app.button("Show in the game").click();
  await expect(app.button("Back to the start")).toBeVisible();
});

test("the table is exported as CSV and JSON", async ({ app }) => {
  await app.open(coin);
  const csv = await app.export("CSV");
  expect(csv.name).toBe("Coin-strategy.csv");
  expect(csv.text.trim().split("\n")).toEqual([
    expect.stringContaining("value"),
    expect.stringMatching(/tosser.*toss/),
    expect.stringMatching(/catcher.*back/),
  ]);
  expect(JSON.stringify(JSON.parse((await app.export("JSON")).text))).toMatch(/tosser.*catcher/);
});

test("a million rows scroll, with only a screenful in the page", async ({ app }) => {
  await app.open(corridor(1_000_000));
  await app.check();
  await expect(app.strategy).toHaveAttribute("aria-rowcount", "1000001");
  const scroller = app.page.getByRole("region", { name: /^Rows/ });
  await scroller.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await expect(app.rows.first()).toContainText(/n=(4999|5000)\d\d/);
  expect(await app.rows.count()).toBeLessThan(40);
  await scroller.press("End");
  await expect(app.rows.last()).toContainText("n=999999");
  await expect(app.rows.last()).toBeInViewport({ ratio: 0.9 });
  await expect(app.page.getByRole("region", { name: "Chosen row" })).toContainText("n=999999");
});

test("no cell is cut off or out of sight, on a phone or beside a lesson", async ({ app }) => {
  const unreadable = () =>
    app.strategy.locator("th, td").evaluateAll((cells) =>
      cells.flatMap((cell) => {
        const [own, row] = [cell, cell.closest("tr") ?? cell].map((e) => e.getBoundingClientRect());
        const cut =
          cell.scrollWidth > cell.clientWidth || cell.scrollHeight > cell.clientHeight + 1;
        const outside = own.right > innerWidth || own.top < row.top || own.bottom > row.bottom;
        return cut || outside ? cell.textContent : [];
      }),
    );
  // Between them: ranges of clocks, time and values, long names, long states and long values.
  for (const link of [
    "example=message",
    "lesson=between-ticks.trip-halves",
    "gallery=scheduler.harmless",
    "gallery=decoder.strategy",
  ]) {
    await app.open(`#v1&${link}`);
    await expect(app.rows.first()).toContainText("=");
    for (const width of [360, 390, 1280]) {
      await app.page.setViewportSize({ width, height: 800 });
      await expect.poll(unreadable, { message: `${link} at ${width}` }).toEqual([]);
    }
  }
});
