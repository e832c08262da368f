import type { FrameLocator, Page } from 'playwright-core';
import { eventually, insist, ONE_TRY, shows } from './eventually';

/** The page in the Results view. */
export class Results {
  readonly frame: FrameLocator;

  constructor(page: Page) {
    this.frame = page.frameLocator('iframe.webview[src*="purpose=webviewView"]').frameLocator('#active-frame');
  }

  get pane() {
    return this.frame.locator('main > .pane:not(.concealed)');
  }

  tabs() {
    return this.frame.locator('.tab-title').allTextContents();
  }

  async openTab(name: string) {
    await this.frame.getByRole('tab', { name, exact: true }).click();
    // The extension has the say on which result is shown, so the page follows a moment later.
    await this.frame.getByRole('tab', { name, exact: true, selected: true }).waitFor();
  }

  press(name: string | RegExp) {
    return this.frame.getByRole('button', { name }).filter({ visible: true }).last().click();
  }

  /** Each as `name type`. */
  headers() {
    return this.pane
      .locator('.column-header')
      .evaluateAll((headers) =>
        headers.map((header) => [...header.children].map((part) => part.textContent).join(' ')),
      );
  }

  /** The rows that are drawn, without their numbers. A null is null. */
  rows() {
    return this.pane
      .locator('.slick-row')
      .evaluateAll((rows) =>
        rows
          .sort((a, b) => Number(a.dataset.row) - Number(b.dataset.row))
          .map((row) =>
            [...row.querySelectorAll('.slick-cell:not(.row-number)')].map((cell) =>
              cell.querySelector('.null') ? null : cell.textContent,
            ),
          ),
      );
  }

  /** Both count from 1. */
  cell(row: number, column: number) {
    return this.pane.locator(`.slick-row[data-row="${row - 1}"] .slick-cell.l${column}`);
  }

  /** The grid draws its cells anew when rows arrive and when a change has been checked, which can lose a click. */
  select(row: number, column: number) {
    const cell = this.cell(row, column);
    const isSelected = () => cell.evaluate(({ classList }) => classList.contains('active') && document.hasFocus());
    return insist(() => this.loaded(row, column).click(), isSelected);
  }

  private loaded(row: number, column: number) {
    return this.cell(row, column).filter({ has: this.frame.locator('.value, .null') });
  }

  /** Counts from 1. */
  header(column: number) {
    return this.pane.locator('.slick-header-column').nth(column);
  }

  async headerButton(column: number, action: 'sort' | 'filter') {
    await this.header(column).hover();
    await this.header(column).locator(`[data-action=${action}]`).click();
  }

  async menu(row: number, column: number, label: string) {
    const item = this.pane.getByRole('menuitem', { name: label, exact: true });
    // The menu closes when the focus moves, and lacks the edits until the table's key is known.
    await eventually(async () => {
      if (await this.pane.getByRole('menu').isVisible()) await this.pane.getByRole('menu').press('Escape', ONE_TRY);
      await this.loaded(row, column).click({ button: 'right' });
      await item.click(ONE_TRY);
    });
  }

  async filter(column: string, condition: string, text: string) {
    await this.pane.getByLabel('Column', { exact: true }).selectOption({ label: column });
    await this.pane.getByLabel('Condition').selectOption({ label: condition });
    await this.pane.getByLabel('Value', { exact: true }).fill(text);
    await this.pane.getByLabel('Value', { exact: true }).press('Enter');
  }

  async edit(row: number, column: number, text: string) {
    await this.pane.getByRole('button', { name: 'Add Row' }).waitFor();
    await insist(
      () => this.loaded(row, column).dblclick(),
      () => this.pane.locator('.cell-editor').isVisible(),
    );
    await this.pane.locator('.cell-editor').fill(text);
    await this.pane.locator('.cell-editor').press('Enter');
  }

  /** Waits until what is read stays the same for two frames of the page, in which a pending change would be drawn. */
  async settled<T>(read: () => Promise<T>): Promise<T> {
    let value: T;
    await shows(async () => {
      value = await read();
      await this.pane.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
      return value === (await read());
    }, true);
    return value!;
  }

  /** The CQL or the fault of each unsaved change. */
  changes() {
    return this.pane.locator('.change > div').allTextContents();
  }

  notices() {
    return this.pane.locator('.notice').allInnerTexts();
  }

  selection() {
    return this.pane.locator('.selection').innerText();
  }

  chart() {
    return this.pane.locator('.chart canvas').getAttribute('aria-label', { timeout: 2000 });
  }

  scrollToEnd() {
    return this.pane
      .locator('.slick-viewport-top.slick-viewport-left')
      .evaluate((viewport) => void (viewport.scrollTop = viewport.scrollHeight));
  }

  figures() {
    return this.pane.locator('footer .figures').innerText({ timeout: 2000 });
  }

  messages() {
    return this.pane.locator('.message-text').allTextContents();
  }

  planSteps() {
    return this.pane.locator('.step-operator').allInnerTexts();
  }

  planText() {
    return this.pane.locator('.plan-text').textContent({ timeout: 2000 });
  }
}
