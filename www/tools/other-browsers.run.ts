// A short run in Firefox and in WebKit, over what depends most on the browser: wasm in workers,
// compressed links, the editor, menus, Graphviz, storage, frames and marking. The values are derived
// in models.ts.
import { readFragment } from "../src/state/workspace/link";
import { coin, LEAST_TIME } from "../tests/support/models";
import { fragmentOf } from "../tests/support/playground";
import { expect, test } from "../tests/support/test";
import { startFirefox, startWebKit, type Visitor } from "./browsers";

const button = (name: string) => `//button[normalize-space()="${name}"]`;
const field = (label: string) => `//label[span="${label}"]/*[self::input or self::textarea]`;
const MODEL = '//*[@aria-label="Model"]';
const CONSTANT = '//*[@aria-label="Constants"]//input';
const VALUE = "[data-testid=value]";

async function useThePage(visitor: Visitor, site: string): Promise<void> {
  const read = (selector: string, property = "textContent") =>
    visitor.evaluate(`document.querySelector(${JSON.stringify(selector)})?.${property} ?? ""`);
  const expectText = (selector: string) => expect.poll(() => read(selector), selector);
  const load = async (address: string) => {
    await visitor.goto("about:blank");
    await visitor.goto(address);
  };

  /** Types at the end of the model's first line. */
  const edit = async (text: string) => {
    await visitor.click(`${MODEL}/div[1]`);
    await visitor.type(MODEL, text);
    await expectText("[aria-label=Model]").toContain(text);
  };

  await test.step("a link opens solved, with its strategy", async () => {
    await load(site + fragmentOf(coin));
    await expectText(VALUE).toBe("4");
    await expectText("table[aria-label=Strategy]").toContain("toss");
  });

  await test.step("an edit is checked", async () => {
    // At p = 0.5/2 the time is (1 + 2) / p - 2.
    await visitor.type(CONSTANT, "/2");
    // WebKit's driver can return before the keys have arrived.
    await expect.poll(() => read("[aria-label=Constants] input", "value")).toBe("0.5/2");
    await visitor.click(button("Check"));
    await expectText(VALUE).toBe("10");
  });

  await test.step("Graphviz draws the automaton", async () => {
    await visitor.click(button("Automata"));
    await expectText("[role=tabpanel] svg:has(.node)").toContain("toss");
  });

  await test.step("the draft and a shared link both come back", async () => {
    await visitor.click(button("Share"));
    await expect.poll(() => read(".share input", "value")).toContain("#v1&w=");
    const link = await read(".share input", "value");
    // The link is packed after the click, and the browser must still take it.
    await expectText(".share [role=status]").toBe("Link copied.");
    for (const address of [site, link]) {
      await load(address);
      await expectText(VALUE).toBe("10");
    }
  });

  await test.step("a range is swept by several workers, and plotted", async () => {
    await load(site + fragmentOf({ ...coin, constants: { p: "0.25:0.25:1" }, view: "plot" }));
    await expectText("[aria-label=Results][aria-busy=false]").toContain("4 points over p");
    await expect.poll(() => read(".curve", "localName")).not.toBe("");
  });

  await test.step("the editor marks a slip as it is typed", async () => {
    await edit("?");
    await expectText("[aria-label=Problems]").toContain("Error:");
  });

  expect(await read(".notices")).toBe("");

  await test.step("an exercise is solved, handed in and marked", async () => {
    const ask = LEAST_TIME.replace('"won"', '"done"');
    const assignment = { goals: [{ ask, is: "4" }], start: coin };
    await load(site + fragmentOf({ ...coin, assignment }));
    await expectText(".guide").toContain("Hand it in");
    await edit(' label "done" = s=2;');
    await visitor.click(button("Check my model"));
    await expectText(".guide").toContain("Solved.");
    const handIn = () => read(".guide .copy-field input", "value");
    await visitor.type(field("Your name"), "A");
    const signature = async () => {
      const link = await readFragment(new URL(await handIn()).hash);
      return link && "workspace" in link && link.workspace.assignment?.student;
    };
    await expect.poll(signature).toBe("A");
    const link = await handIn();

    await load(site + fragmentOf({ ...coin, assignment: { ...assignment, authoring: true } }));
    await expectText(".guide").toContain("Link for students");
    await visitor.click(button("Mark returned links…"));
    await expectText(".drawer").toContain("Returned links");
    // As a paste would: a key at a time takes too long.
    await visitor.evaluate(`(list => {
      list.value = ${JSON.stringify(link)};
      return list.dispatchEvent(new Event("input"));
    })(document.querySelector(".returns textarea"))`);
    await visitor.click(button("Mark"));
    await expectText("[aria-label=Marks] tbody").toBe("ASolved, 1 of 1met");
  });

  await test.step("an edit inside a frame is checked, and stores nothing", async () => {
    const lecture = new URL("/lecture", site).href;
    const stored = () => visitor.evaluate("JSON.stringify(Object.entries(localStorage).sort())");
    await load(lecture);
    const before = await stored();
    const address = site + fragmentOf(coin).replace("#v1", "#v1&embed");
    const frame = `<iframe src="${address}" width="1200" height="640"></iframe>`;
    await visitor.evaluate(`document.body.innerHTML = ${JSON.stringify(frame)}`);
    await visitor.enterFrame();
    await expectText(VALUE).toBe("4");
    // A limit on the catcher's time makes both hurry.
    await edit(
      " module m y : clock; invariant s=1 => y<=1 endinvariant [toss] true -> (y'=0); endmodule",
    );
    await visitor.click(button("Check"));
    await expectText(VALUE).toBe("3");
    await load(lecture);
    expect(await stored()).toBe(before);
  });

  await test.step("an embed opens the playground in a new tab, after packing its link", async () => {
    await load(site + fragmentOf(coin).replace("#v1", "#v1&embed"));
    await expectText(VALUE).toBe("4");
    await visitor.click(button("Open in the playground"));
    await expect
      .poll(() => visitor.tabs())
      .toContainEqual(expect.stringContaining(`${site}#v1&w=`));
  });
}

for (const [name, start] of Object.entries({ Firefox: startFirefox, WebKit: startWebKit })) {
  test(`the page works in ${name}`, async ({ site }) => {
    const visitor = await start();
    try {
      await useThePage(visitor, site);
    } finally {
      await visitor.close();
    }
  });
}
