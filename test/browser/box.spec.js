import { expect } from "@playwright/test";
import { axeViolations, release, steer, test } from "./box-page.js";

const part = (page, name) => page.locator(`[part~=${name}]`);
const active = (page) => page.getByRole("option", { selected: true });
const calls = (page) => page.evaluate(() => window.engine.calls.map(({ text }) => text));

test("the engine loads on first focus, once, and text typed meanwhile is searched", async ({ page, visit }) => {
  const input = await visit({ box: 'bundle="/b/"' }, { hold: true });
  expect(await page.evaluate(() => window.engine.opens)).toEqual([]);
  await input.pressSequentially("tasks");
  await expect(part(page, "status")).toHaveText("Searching…");
  await steer(page, { hold: false });
  await release(page, "open");
  await expect(page.getByRole("status")).toHaveText("12 results");
  expect(await calls(page)).toEqual(["tasks"]);
  expect(await page.evaluate(() => window.engine.opens)).toEqual([{ bundle: "/b/", lang: "en" }]);
});

test("arrows move, Escape closes and then clears, and Enter follows", async ({ page, visit, origin }) => {
  const input = await visit({ box: 'base-url="/docs"' });
  await input.fill("tasks");
  await expect(active(page)).toHaveAttribute("href", `${origin}/docs/page-0.html`);
  await input.press("ArrowUp");
  await expect(active(page)).toHaveText("More results");
  await expect(active(page)).toBeInViewport();
  await input.press("Escape");
  await expect(input).toHaveAttribute("aria-expanded", "false");
  await expect(input).not.toHaveAttribute("aria-activedescendant");
  await expect(input).toHaveValue("tasks");
  await input.press("Escape");
  await expect(input).toHaveValue("");
  await input.fill("tasks");
  await input.press("ArrowDown");
  await expect(input).toHaveAttribute("aria-activedescendant", await active(page).getAttribute("id"));
  await input.press("Enter");
  await expect(page).toHaveURL(`${origin}/docs/page-0.html#gr%C3%B6%C3%9Fe`);
});

test("keys that belong to an IME are left alone", async ({ page, visit }) => {
  const input = await visit();
  await input.focus();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Input.imeSetComposition", { text: "けん", selectionStart: 2, selectionEnd: 2 });
  await expect(active(page)).toContainText("けん");
  const taken = await input.evaluate((element) =>
    ["ArrowDown", "Enter", "Escape"].flatMap((key) =>
      [{ isComposing: true }, { keyCode: 229 }].filter(
        (init) =>
          !element.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true, ...init })),
      ),
    ),
  );
  expect(taken).toEqual([]);
  await devtools.send("Input.insertText", { text: "検索" });
  await expect(active(page)).toContainText("Working with 検索");
});

test("a late answer to an earlier text is dropped, and Enter waits for the right one", async ({ page, visit }) => {
  const input = await visit();
  await input.fill("first");
  await expect(active(page)).toContainText("first");
  await steer(page, { hold: true });
  await input.fill("slow");
  await input.fill("fast");
  await release(page, "fast");
  await release(page, "slow");
  await expect(active(page)).toContainText("fast");
  expect(await page.evaluate(() => window.engine.calls[1].signal.aborted)).toBe(true);

  const sections = [{ anchor: "best", heading: [{ text: "Best" }], excerpt: [] }];
  await input.fill("last");
  await input.press("Enter");
  await steer(page, { pages: [{ url: "/last.html", title: [{ text: "Last" }], sections }] });
  await release(page, "last");
  await expect(page).toHaveURL(/last\.html#best$/);
});

test("more adds pages, and filters narrow them and keep the focus", async ({ page, visit }) => {
  const input = await visit();
  await input.fill("tasks");
  await expect(part(page, "page")).toHaveCount(10);
  await input.press("ArrowUp");
  await input.press("Enter");
  await expect(part(page, "page")).toHaveCount(12);
  await expect(active(page)).toHaveAttribute("href", /page-10/);
  await expect(part(page, "more")).toHaveCount(0);

  await input.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await expect(part(page, "page")).toHaveCount(4);
  await expect(page.getByRole("button", { name: "Reference 4", pressed: true })).toBeFocused();
  await input.fill("nothing");
  await page.getByRole("button", { name: "Reference 0" }).click();
  await expect(part(page, "filter")).toHaveCount(0);
  await page.getByRole("heading").click();
  await expect(part(page, "panel")).toBeHidden();
});

test("errors give their reason and can be retried; going online retries", async ({ page, visit, context }) => {
  const input = await visit({}, { failOpen: true });
  await input.fill("tasks");
  await expect(part(page, "status")).toContainText("The bundle at /fossick/ was not found.");
  expect(await axeViolations(page)).toEqual([]);
  await steer(page, { failOpen: false });
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(active(page)).toBeVisible();

  await steer(page, { failSearch: true });
  await context.setOffline(true);
  await input.fill("other");
  await expect(page.getByRole("status")).toContainText("You are offline");
  await steer(page, { failSearch: false });
  await context.setOffline(false);
  await expect(active(page)).toContainText("other");
});

test("indexed text is only text, and a link is never a script", async ({ page, visit, origin }) => {
  const text = "<img src=x onerror=alert(1)>";
  const urls = [
    "javascript:alert(1)",
    " JaVa\nScript:alert(1)",
    "data:text/html,x",
    "//other.test/a",
    "https://a.test/",
  ];
  const pages = urls.map((url) => ({ url, title: [{ text, marked: true }], sections: [] }));
  await (await visit({}, { pages })).fill("x");
  await expect(page.locator("mark").first()).toHaveText(text);
  await expect(page.locator("img")).toHaveCount(0);
  const links = await page.getByRole("option").evaluateAll((all) => all.map((link) => link.getAttribute("href")));
  expect(links).toEqual([null, null, null, `${origin}/other.test/a`, "https://a.test/"]);
});

test("the dialog opens by button, Ctrl-K and slash, and gives the focus back", async ({ page, visit }) => {
  const input = await visit({ box: "dialog" });
  const dialog = page.getByRole("dialog");
  await page.getByRole("textbox").press("/");
  await expect(dialog).toBeHidden();
  await page.keyboard.press("Control+k");
  await page.keyboard.type("a/b");
  await expect(input).toHaveValue("a/b");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("textbox")).toBeFocused();
  await page.getByRole("button", { name: "Search" }).click();
  await expect(active(page)).toContainText("a/b");
  await page.mouse.click(5, 5);
  await expect(dialog).toBeHidden();
  await page.keyboard.press("/");
  await expect(input).toBeFocused();
  await page.keyboard.press("Meta+k");
  await expect(dialog).toBeHidden();
});

test("a router can take over a choice, and a modified one leaves the list open", async ({ page, visit, origin }) => {
  const input = await visit();
  await page.evaluate(() =>
    addEventListener("fossick-select", (event) => {
      event.preventDefault();
      document.title = event.detail.url;
    }),
  );
  await input.fill("tasks");
  await Promise.all([page.context().waitForEvent("page"), input.press("ControlOrMeta+Enter")]);
  await active(page).click();
  await expect(page).toHaveTitle(`${origin}/page-0.html`);
  await expect(part(page, "panel")).toBeHidden();
});

test("words are translated, with the language's plural forms", async ({ page, visit }) => {
  const box = 'text-label="Szukaj" text-results-many="{count} wyników" text-empty="Brak: {query}"';
  await visit({ html: 'lang="pl"', box });
  const input = page.getByRole("combobox", { name: "Szukaj" });
  await input.fill("zadania");
  await expect(page.getByRole("status")).toHaveText("12 wyników");
  await input.fill("nothing");
  await expect(page.getByRole("status")).toHaveText(/^Brak: .nothing.$/);
});

const ARABIC = 'text-label="بحث" text-results="{count} نتيجة" text-close="إغلاق"';
const PHONE = { width: 375, height: 667 };
const LOOKS = {
  light: {},
  dark: { html: 'lang="en" class="dark"' },
  corner: { html: 'lang="en" class="corner"', viewport: PHONE },
  rtl: { html: 'lang="ar" dir="rtl"', box: ARABIC },
  dialog: { box: "dialog" },
  "dark dialog on a phone": { html: 'lang="en" class="dark"', box: "dialog", viewport: PHONE },
};

for (const [name, { viewport = { width: 800, height: 667 }, ...attributes }] of Object.entries(LOOKS)) {
  test(`${name}: passes axe and stays on the screen`, async ({ page, visit }, info) => {
    await page.setViewportSize(viewport);
    const input = await visit(attributes);
    expect(await axeViolations(page)).toEqual([]);
    await page.screenshot({ path: info.outputPath("idle.png") });
    if (attributes.box === "dialog") await page.keyboard.press("Control+k");
    for (const text of ["nothing", "asyncio"]) {
      await input.fill(text);
      await expect(part(page, "panel")).toBeInViewport({ ratio: 1 });
      await page.screenshot({ path: info.outputPath(`${text}.png`) });
      expect(await axeViolations(page)).toEqual([]);
    }
  });
}

test("in a bar, the input has room and keeps its width, and the dialog has the page's colours", async ({
  page,
  visit,
}) => {
  const input = await visit({ html: 'lang="en" class="bar"' });
  const { width } = await input.boundingBox();
  expect(width).toBeGreaterThan(140);
  await input.fill("tasks");
  expect(await input.boundingBox()).toMatchObject({ width });

  await visit({ html: 'lang="en" class="bar"', box: "dialog" });
  await page.keyboard.press("Control+k");
  await expect(part(page, "dialog")).toHaveCSS("background-color", /^oklch\(1 /);
});

test.describe("on a phone, right to left", () => {
  test.use({ viewport: PHONE, isMobile: true });

  test("results under a corner do not widen the page", async ({ page, visit }) => {
    await (await visit({ html: 'lang="ar" dir="rtl" class="corner"' })).fill("tasks");
    await expect(part(page, "page").first()).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  });
});
