import type { FrameLocator, Page } from 'playwright-core';

/** The page in the Results view. */
export class Results {
  readonly frame: FrameLocator;

  constructor(page: Page) {
    this.frame = page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  get pane() {
    return this.frame.locator('main > .pane:not(.concealed)');
  }

  tabs() {
    return this.frame.locator('.tab-title').allTextContents();
  }

  openTab(name: string) {
    return this.frame.getByRole('tab', { name, exact: true }).click();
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
