// The built page, in Chromium. Set CHROMIUM to its path if it is not on PATH.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';
import { blankSession, encodeLink, type Session } from '../../playground/link';
import { root, scratch, semimp, spawn } from '../support/cli';
import { startServer } from './server';

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
const executablePath = process.env.CHROMIUM ?? ['chromium', 'google-chrome'].flatMap(onPath).find(existsSync);
const hasBrowser = executablePath !== undefined || process.env.CI === 'true';

(hasBrowser ? describe : describe.skip)('the page in Chromium (skipped where that is not installed)', () => {
  let server: Awaited<ReturnType<typeof startServer>>;
  let browser: Browser;
  let page: Page;
  const [errors, requests]: string[][] = [[], []];

  beforeAll(async () => {
    server = await startServer();
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(60_000);
    page.on('pageerror', ({ message }) => errors.push(message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(server.address.href);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  const tab = (name: string) => page.getByRole('tab', { name, exact: true });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const editor = (name: string) => page.getByRole('textbox', { name, exact: true });
  const choose = (label: string) => page.selectOption('#examples', { label });
  /** Waits until the first of these elements to have the text has it. */
  const sees = (selector: string, hasText: string | RegExp) => page.locator(selector, { hasText }).first().waitFor();
  const texts = (selector: string) => page.locator(selector).allTextContents();

  async function open({ definition = 'language Mine extends L', ...session }: Partial<Session>) {
    const link = await encodeLink({ ...blankSession, definition, ...session });
    await page.goto(server.address.href + link);
    await sees('.cm-content', session.program ?? definition.split('\n')[0]);
  }

  test('opens with a language, its compiler and a run', async () => {
    await sees('#results', 'f = 15511210043330985984000000');
    await sees('#stages .cm-line', 'comp[[ Id := AExp ]] = comp[[ AExp ]] -> update(Id)');
    await sees('#program .is-terminal', 'while');
  });

  test('underlines errors in both editors while typing, and takes new keywords from the definition', async () => {
    await open({ program: 'zero x' });
    await sees('#program .cm-lintRange-error', 'x');
    await editor('Definition').press('Control+End');
    await page.keyboard.insertText('\nCmd [[ zero Id ]] = 0! >- updat(Id)');
    await sees('#definition .cm-lintRange-error', 'updat');
    await sees('#definition footer', 'did you mean update?');
    for (let i = 0; i < 4; i++) await page.keyboard.press('ArrowLeft');
    await page.keyboard.type('e');
    await sees('#program .is-terminal', 'zero');
    expect(await texts('.cm-lintRange-error')).toEqual([]);
  });

  test.each([
    ['Lambda: sum', '500500'],
    ['Lox: counters', '<fn choose>'],
    ['Tiger: tree', 'not 1'],
    ['MinCaml: newton', '1414213'],
    ['Bank, with its own theory: holiday', 'left = 500'],
  ])('offers %s, and runs it', async (label, printed) => {
    await tab('Run').click();
    await choose(label);
    await sees('#experiments pre', printed);
  });

  test('shows every static error where it stands', async () => {
    await open({ definition: 'language Mine extends Tiger', program: '(print("😀"); 1 + "a"; nope; break)' });
    await sees('#program footer', '1: this break is not inside a loop');
    expect(await texts('#program .cm-lintRange-error')).toEqual(['"a"', 'nope', 'break']);
  });

  test('goes through the stages by keyboard, and marks what a selection became', async () => {
    await open({ program: 'y := 1; x := y * 7', stage: 'tree' });
    await editor('Program').press('Control+End');
    for (let i = 0; i < 5; i++) await page.keyboard.press('Shift+ArrowLeft');
    await tab('Tree').focus();
    for (const code of ['Int 7', 'z1 * z2', '-> *', 'push 7', '', 'i64.mul', 'mul(']) {
      // The optimiser's Kid has folded the product away.
      if (code !== '') await sees('#stages .cm-line:has(.is-marked)', code);
      await page.keyboard.press('ArrowRight');
    }
    expect(await tab('JS').getAttribute('aria-selected')).toBe('true');
  });

  test('prints JavaScript that Node runs, bundled though the compiler is', async () => {
    await open({ program: 'answer := 6 * 7', stage: 'js' });
    await sees('#stages [aria-busy=false] .cm-content', 'function');
    await editor('Listing').press('Control+a');
    const copied = await editor('Listing').evaluate((listing) => {
      const clipboardData = new DataTransfer();
      listing.dispatchEvent(new ClipboardEvent('copy', { clipboardData, bubbles: true }));
      return clipboardData.getData('text/plain');
    });
    const cwd = scratch({ 'copied.js': copied });
    expect(spawn(process.execPath, ['copied.js'], { cwd })).toMatchObject({ stdout: 'answer = 42\n', stderr: '' });
  });

  test('runs with input, through WebAssembly and past 64 bits', async () => {
    const definition = 'language Mine extends L\nAExp [[ read ]] = readint';
    await open({ definition, program: 'n := read; p := 1; while n >= 1 do (p := p + p; n := pr n)' });
    await editor('Input').fill('1000');
    await page.keyboard.press('Control+Enter');
    await sees('#results', `p = ${2n ** 1000n}`);
  });

  test('stops a run that never ends, and can run again with no network', async () => {
    await open({
      definition: 'language Mine extends L\nCmd [[ hello ]] = writetext("hello\\n")',
      program: 'hello; while tt do continue',
    });
    await page.context().setOffline(true);
    await press('Run');
    await sees('#output', 'hello');
    await press('Stop');
    await sees('#experiments .complaint', 'Stopped.');
    await editor('Program').fill('x := 2');
    await press('Run');
    await sees('#results', 'x = 2');
    await page.context().setOffline(false);
  });

  test('steps the machine forward and back', async () => {
    await open({ program: 'x := 6 * 7', experiment: 'machine' });
    for (let i = 0; i < 3; i++) await press('Step');
    await sees('.machine [aria-current=true]', '*');
    expect([await texts('.stack li'), await texts('#program .is-marked')]).toEqual([['7', '6'], ['6 * 7']]);
    await press('End');
    await sees('.store li', 'x = 42');
    for (let i = 0; i < 2; i++) await page.keyboard.press('ArrowLeft');
    await sees('.store li', 'x = 0');
    expect(await texts('.stack li')).toEqual(['42']);
  });

  test('checks laws, and shows a counterexample', async () => {
    await open({ definition: 'theory Mine extends S\nlaw unit: skip ; A = A\nlaw idle: V! >- update(Id) = skip' });
    await press('Check laws');
    await sees('#experiments [role=status]', '1 tested, 1 refuted');
    expect(await texts('.laws .refuted code')).toEqual(['idle']);
    await sees('.laws .refuted dd', /update\(\w+\) = skip/);
    await sees('#experiments .hint', '--prove');
  });

  test('runs a language over a theory in the same pane, and checks the laws of the implementation that it chose', async () => {
    const theory = readFileSync(join(root, 'examples', 'counter', 'counter.laws'), 'utf8');
    const definition = `${theory}\nlanguage Mine\nuses Counter by Skipping\nsort E : () -> Z\nprogram E\nE [[ second ]] = tick >- z. tick`;
    await open({ definition, program: 'second' });
    await press('Run');
    await sees('#results', '2');
    await sees('#stages .cm-line', 'contents(#count)');
    await tab('Laws').click();
    await press('Check laws');
    await sees('#experiments [role=status]', '4 tested, 1 refuted');
    expect(await texts('.laws .refuted code')).toEqual(['Counter by Skipping: counts-up']);
  });

  test("draws dataflow, and Lucid's streams", async () => {
    await open({ program: 'a := 2; b := a * a', experiment: 'dataflow' });
    await page.locator('.vertex', { hasText: '= 4' }).focus();
    expect(await texts('#program .is-marked')).toEqual(['b']);
    await choose('Lucid: total');
    await sees('.vertex', 'amount');
    await tab('Streams').click();
    await sees('.streams .output', /^total348914eod/);
  });

  test('loses nothing to a reload, to the menu or in a link, and keeps text as text', async () => {
    const markup = '<img src=x onerror=alert(1)></script><b>';
    await open({
      definition: 'language Mine extends L\nCmd [[ say String ]] = writetext(String)',
      program: 'continue',
    });
    await editor('Store').fill('n=3');
    await editor('Program').fill(`say "${markup}"`);
    await page.reload();
    await press('Run');
    await sees('#output', markup);
    expect([await editor('Store').inputValue(), await page.locator('img, b').count()]).toEqual(['n=3', 0]);

    await press('Copy link');
    await sees('#notice', 'link');
    const link = page.url();
    await choose('Kid: power');
    await sees('#output', '133');
    await page.waitForURL((url) => url.href !== link);
    await page.goBack();
    await sees('#program .cm-content', markup);

    // Another browser, with the static site opened from its folder.
    const cwd = scratch();
    semimp(['playground', '--out', '.'], { cwd });
    const other = await browser.newPage();
    await other.goto(pathToFileURL(join(cwd, 'index.html')).href + new URL(link).hash);
    await other.getByRole('button', { name: 'Run', exact: true }).click();
    await other.locator('#output', { hasText: markup }).waitFor();
    await other.close();
  });

  test('says when a link is damaged', async () => {
    await page.goto(`${server.address.href}#1:abc`);
    await sees('#notice', 'damaged');
  });

  test('is light or dark, and fits a narrow window', async () => {
    const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await ground();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await ground()).not.toBe(light);
    await press('Switch between light and dark');
    expect(await ground()).toBe(light);
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('asked for nothing but its own files', () => {
    const paths = requests
      .filter((url) => !url.startsWith('blob:'))
      .map((url) => url.replace(server.address.href, '/'));
    expect(new Set(paths)).toEqual(new Set(['/', '/page.css', '/page.js']));
  });
});
