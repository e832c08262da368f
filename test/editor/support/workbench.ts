import type { Locator, Page } from 'playwright-core';
import { eventually, PATIENCE_MS, shows } from './eventually';
import { Results } from './results';

const exactly = (text: string) => new RegExp(`^\\s*${text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')}\\s*$`);
const tidy = (text: string) => text.replace(/\s+/g, ' ').trim();

/** A VS Code window, worked as a user works it. */
export class Workbench {
  readonly results: Results;
  private readonly picker: Locator;

  constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE_MS);
    this.results = new Results(page);
    this.picker = page.locator('.quick-input-widget');
  }

  async openSidebar() {
    await this.page.locator('.activitybar a[aria-label="Cassiopeia"]').click({ timeout: 90_000 });
    await shows(() => this.page.locator('.sidebar .title-label').innerText(), /cassiopeia/i);
    // Either of these shows that the extension has started.
    await this.page
      .locator('.sidebar')
      .locator('.monaco-list-row[aria-level], .welcome-view-content .monaco-button')
      .filter({ visible: true })
      .first()
      .waitFor({ timeout: 90_000 });
  }

  private async quickOpen(text: string, row: Locator) {
    // The palette may lose the first key to a picker that is still closing, or list a command a moment late.
    await eventually(async () => {
      // Keys pressed in a webview reach the workbench late, so the focus is taken out of it first.
      await this.page.locator('.statusbar').focus();
      await this.page.keyboard.press('F1');
      await this.picker.locator('.quick-input-box input').fill(text, { timeout: 3000 });
      await row.waitFor({ timeout: 5000 });
    });
    await row.click();
  }

  command(title: string) {
    return this.quickOpen(`>${title}`, this.row(title));
  }

  async openFile(name: string) {
    await this.quickOpen(name, this.row(name));
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  }

  async goToLine(line: number) {
    await this.quickOpen(`:${line}`, this.picker.getByText(`Go to line ${line}`));
    await shows(() => this.statusBar(), new RegExp(`Ln ${line}, Col`));
  }

  private row(label: string) {
    return this.picker
      .locator('.monaco-list-row', { has: this.page.locator('.label-name', { hasText: exactly(label) }) })
      .first();
  }

  /** Waits for the picker whose placeholder or prompt matches. */
  private async asked(question: RegExp) {
    const input = this.picker.locator('.quick-input-box input');
    await this.picker.waitFor();
    await shows(
      async () =>
        `${await input.getAttribute('placeholder')} ${await this.picker.locator('.quick-input-message').textContent()}`,
      question,
    );
    return input;
  }

  async choose(question: RegExp, label: string) {
    const input = await this.asked(question);
    await input.fill(label);
    await this.row(label).click();
  }

  async tick(question: RegExp, ...labels: string[]) {
    await this.asked(question);
    for (const label of labels) await this.row(label).locator('input[type=checkbox], .monaco-checkbox').click();
    await this.picker.getByRole('button', { name: 'OK' }).click();
  }

  async answer(question: RegExp, text: string) {
    const input = await this.asked(question);
    await input.fill(text);
    await input.press('Enter');
  }

  /** Types text that the box must refuse, and then text that it takes. */
  async answerAfterMistake(question: RegExp, mistake: string, complaint: RegExp, text: string) {
    const input = await this.asked(question);
    await input.fill(mistake);
    await shows(() => this.picker.locator('.quick-input-message').textContent(), complaint);
    await input.fill(text);
    await input.press('Enter');
  }

  async chooseFile(path: string) {
    await this.picker.getByRole('button', { name: 'OK' }).waitFor();
    const input = this.picker.locator('.quick-input-box input');
    // The dialog rewrites the path while it lists each folder.
    await eventually(async () => {
      await input.fill(path);
      await this.row(path.split(/[\\/]/).at(-1)!).waitFor({ timeout: 1000 });
    });
    await this.row(path.split(/[\\/]/).at(-1)!).click();
  }

  async choices() {
    return (await this.picker.locator('.label-name').allInnerTexts()).map(tidy);
  }

  treeItem(label: string) {
    return this.page
      .locator('.sidebar .monaco-list-row', { has: this.page.locator('.label-name', { hasText: exactly(label) }) })
      .first();
  }

  async expand(...labels: string[]) {
    for (const label of labels) {
      const item = this.treeItem(label);
      if ((await item.getAttribute('aria-expanded')) === 'false') await item.locator('.monaco-tl-twistie').click();
    }
  }

  /** The visible rows of the tree, each as its label and description. */
  tree() {
    return this.page.locator('.sidebar .monaco-list-row').evaluateAll((rows) =>
      rows
        .sort((a, b) => Number(a.getAttribute('data-index')) - Number(b.getAttribute('data-index')))
        .map((row) =>
          [...row.querySelectorAll('.label-name, .label-description')]
            .map((part) => part.textContent)
            .join(' ')
            .trim(),
        ),
    );
  }

  async menu(label: string) {
    const item = this.page.locator('.monaco-menu').getByRole('menuitem', { name: label, exact: true });
    // A menu ignores the mouse for a moment after it opens.
    await item.hover();
    await item.click({ delay: 200 });
  }

  async treeMenu(item: string, label: string) {
    await this.treeItem(item).click({ button: 'right' });
    await this.menu(label);
  }

  async dialog(text: RegExp, button: string) {
    const dialog = this.page.locator('.monaco-dialog-box');
    await shows(() => dialog.innerText(), text);
    await dialog.getByRole('button', { name: button, exact: true }).click();
  }

  async notified(text: RegExp) {
    await shows(() => this.page.locator('.notification-list-item-message').allTextContents(), text);
    await this.command('Notifications: Clear All Notifications');
  }

  async statusBar() {
    return tidy(await this.page.locator('.statusbar').innerText());
  }

  async codeLenses() {
    return (await this.page.locator('.codelens-decoration a').allInnerTexts()).map(tidy);
  }

  async editorText() {
    const lines = this.page.locator('.editor-group-container.active .view-line');
    const inOrder = await lines.evaluateAll((all) =>
      all.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
    );
    return tidy(inOrder.join(' '));
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async runFile(name: string) {
    await this.openFile(name);
    await this.page
      .getByRole('button', { name: /^Run File/ })
      .and(this.page.locator('.editor-actions a'))
      .click();
  }
}
