import { BY_FOUR, coin, corridor, LEAST_TIME } from "./support/models";
import { expect, test } from "./support/test";

test("the form writes the text, and reads the question back", async ({ app }) => {
  await app.open(coin);
  const question = app.page.getByRole("region", { name: "Question" });
  await expect(question).toContainText(
    'What is the least expected time until "won" that tosser can guarantee, whatever catcher does?',
  );
  await app.field("catcher").check();
  await app.select("Goal", "Maximise");
  await app.select("Quantity", "Probability");
  await app.field("Deadline").pressSequentially("2+3");
  await app.select("Target", "expression…");
  await app.field("Target expression").fill("s=2");
  await expect(app.property).toHaveText("<<tosser,catcher>>Pmax=? [ F<=(2+3) s=2 ]");
  await app.check();
  // Tosses at 1, 3 and 5.
  await expect(app.value).toHaveText("0.875");
});

test("the text fills the form, which steps aside for what it cannot show", async ({ app }) => {
  await app.open(coin);
  await app.write(app.property, '<<2>>P>=0.25 [ s<2 U<=7 "won" ]');
  await expect(app.field("catcher")).toBeChecked();
  await expect(app.field("tosser")).not.toBeChecked();
  await expect(app.field("Threshold")).toHaveValue("0.25");
  await expect(app.field("Hold expression")).toHaveValue("s<2");
  await expect(app.field("Deadline")).toHaveValue("7");
  await app.check();
  await expect(app.value).toHaveText("true");

  await app.write(app.property, `1 - ${BY_FOUR}`);
  await expect(app.page.getByText("The form cannot show this question")).toBeVisible();
  await app.check();
  await expect(app.value).toHaveText("0.25");
});

test("every objective of the form gives a question that has an answer", async ({ app }) => {
  await app.open({ ...coin, properties: [BY_FOUR] });
  const expectValue = async (objective: string, value: string) => {
    await app.select("Objective", objective);
    await app.check();
    await expect(app.value).toHaveText(value);
  };
  await expectValue("of holding until", "0.75");
  await expectValue("of staying in", "0");
  await app.select("Quantity", "Expected time");
  // Only the tosser is slow: (2 + 1) / p - 1. The target is never missed.
  for (const objective of ["until", "until, or in all", "until, or zero"])
    await expectValue(objective, "5");
  await expectValue("at an instant", "1");
  await app.field("Instant").fill("7");
  await expectValue("in total", "7");
});

test("a model without players has no coalition to choose", async ({ app }) => {
  await app.open(corridor(3));
  await expect(app.page.getByText("over all strategies")).toBeVisible();
  await expect(app.page.getByRole("group", { name: "Coalition" })).toBeHidden();
  await app.select("Goal", "Maximise");
  await expect(app.property).toHaveText('R{"steps"}max=? [ F n=3 ]');
});

test("questions are kept in a list, where a faulty one disturbs no other", async ({ app }) => {
  await app.open(coin);
  await app.button("Add a question").click();
  await app.write(app.property, "Pmax=? [ F nonsense");
  await app.button("Add a question").click();
  await app.write(app.property, BY_FOUR);
  await app.check();
  await expect(app.value).toHaveText("0.75");
  await app.button("Remove this question").click();
  await app.field("Questions").selectOption({ index: 0 });
  await expect(app.property).toHaveText(LEAST_TIME);
  await expect(app.value).toHaveText("4");
  await app.button("Bring it back").click();
  await expect(app.property).toHaveText(BY_FOUR);
});

test("open constants are asked for in their boxes, and are no error", async ({ app }) => {
  await app.open({ ...coin, properties: ['<<tosser>>Pmax=? [ F<=T "won" ]'], constants: {} });
  await app.button("Give p and T a value").click();
  await expect(app.page.getByText("Error:")).toHaveCount(0);
  await expect(app.page.locator(".cm-lintRange-error")).toHaveCount(0);
  await expect(app.constant("p")).toBeFocused();
  await app.constant("p").fill("1/2");
  await app.constant("p").press("Enter");
  await expect(app.constant("T")).toBeFocused();
  await app.check();
  await expect(app.page.getByText("Error:")).toHaveCount(0);
  await app.constant("T").fill("4");
  await app.constant("T").press("Enter");
  await expect(app.value).toHaveText("0.75");
});

test("a player that the model no longer has is not ticked, and can be dropped", async ({ app }) => {
  await app.open(coin);
  await app.write(app.model, coin.model.replace("tosser", "thrower"));
  await expect(app.field("thrower")).not.toBeChecked();
  await expect(app.field("tosser")).toHaveCount(0);
  await expect(app.button("Remove tosser: no such player")).toBeVisible();
  await app.field("thrower").check();
  await expect(app.property).toHaveText(LEAST_TIME.replace("tosser", "thrower"));
});

test("a deadline is what was typed, and its range is no other question's", async ({ app }) => {
  await app.open({ ...coin, properties: [BY_FOUR] });
  const deadline = app.field("Deadline");
  const type = async (text: string) => {
    await deadline.selectText();
    await deadline.pressSequentially(text);
    await expect(deadline).toHaveValue(text);
  };
  await type("3:6");
  await app.button("Add a question").click();
  await type("TIMEOUT");
  await expect(app.property).toHaveText(BY_FOUR.replace("4", "TIMEOUT"));
  await type("p>0.2 ? 4 : 1");
  await expect(app.property).toHaveText(BY_FOUR.replace("4", "(p>0.2 ? 4 : 1)"));
  await type("0:20");
  await expect(app.property).toHaveText(BY_FOUR.replace("4", "T1"));

  // A copy starts with the same range, and a change within the field parts them.
  await app.button("Add a question").click();
  await deadline.press("End");
  await deadline.pressSequentially("0");
  for (const [index, range] of ["3:6", "0:20", "0:200"].entries()) {
    await app.field("Questions").selectOption({ index });
    await expect(deadline).toHaveValue(range);
  }
  await app.field("Questions").selectOption({ index: 0 });
  await expect(app.results).toContainText("4 points over T");
  await app.button("Second objective").click();
  await app.page
    .getByRole("group", { name: "Second objective" })
    .getByLabel("Quantity")
    .selectOption("");
  await deadline.last().fill("1:2");
  await expect(app.property).toContainText(/F<=T .*F<=T3 /);
});

test("comments stay where they were, through the form and a saved file", async ({ app }) => {
  const file = (deadline: number) => `// Heading
const int K = 1; // unused

// Above
${BY_FOUR.replace("4", String(deadline))}; // beside

// Part two

${LEAST_TIME};
// The end
`;
  await app.open({ model: "" });
  await app.openFiles({ "coin.prism": coin.model, "coin.props": file(4) });
  await expect(app.field("Deadline")).toHaveValue("4");
  await app.field("Deadline").fill("7//");
  await app.field("Deadline").fill("7");
  const { text } = await app.download(() => app.choose("File", "Save properties"));
  expect(text).toBe(file(7));
});
