import AxeBuilder from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";

export const PHONE = { width: 360, height: 740 };

export const SCREENS = {
  "light and wide": { colorScheme: "light", viewport: { width: 1440, height: 900 } },
  "dark on a phone": { colorScheme: "dark", viewport: PHONE },
} as const;

async function seriousViolations(page: Page): Promise<string[]> {
  // The default mode opens a second page for the sake of frames, and describes every node that
  // passes. The page has no frames, and the two together cost more than the audit.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] });
  const { violations } = await axe.analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
}

/** Once `ready` shows: no serious axe violation, and nothing wider than the screen. */
export async function audit(ready: Locator): Promise<void> {
  const page = ready.page();
  await expect(ready.first()).toBeVisible();
  const where = `${page.url()}, ${page.viewportSize()?.width} wide`;
  expect(await seriousViolations(page), where).toEqual([]);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(overflow, where).toBeLessThanOrEqual(0);
}

/** Audits what is open on every screen, without solving it again. The page is left on the phone. */
export async function auditScreens(ready: Locator): Promise<void> {
  const page = ready.page();
  for (const { colorScheme, viewport } of Object.values(SCREENS)) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await audit(ready);
  }
}
