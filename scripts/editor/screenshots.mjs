// npm run screenshots [-- --themes FOLDER]: retakes docs/images/editor.png from the built extension, on the sample.
// With --themes, it writes the grid, a plan and an error in each kind of theme into the folder instead, to be looked over.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { projectRoot } from '../install.mjs';
import { launchEditor, prepareEditor } from './launch.mjs';

const require = createRequire(import.meta.url);
require('tsx/cjs');
const { Workbench } = require('../../test/editor/support/workbench.ts');

const THEMES = { dark: 'Default Dark Modern', light: 'Default Light Modern', contrast: 'Default High Contrast' };

async function inWindow(theme, viewport, work) {
  const settings = {
    'workbench.colorTheme': theme,
    'breadcrumbs.enabled': false,
    'editor.occurrencesHighlight': 'off',
    'cassiopeia.connections': [{ name: 'Sample', kind: 'sample' }],
  };
  const options = { folder: join(projectRoot, 'examples'), extensions: [projectRoot], settings, viewport };
  const { page, close } = await launchEditor(await prepareEditor(), options);
  try {
    const code = new Workbench(page);
    await code.openSidebar();
    await code.expand('Sample', 'books_ks', 'books', 'shop');
    await work(code, async (path) => {
      await page.mouse.move(viewport.width / 2, 2);
      await page.waitForTimeout(1500);
      await page.screenshot({ path });
    });
  } finally {
    await close();
  }
}

async function showTopThree(code) {
  // The first statement's time would include the start of the engine.
  await code.treeItem('books').click();
  await code.results.cell(5, 5).waitFor();
  await code.openFile('3-aggregate.sql');
  await code.goToLine(4);
  await code.page.keyboard.press('ControlOrMeta+Enter');
  await code.results.pane.getByText(/^3 rows/).waitFor();
  await code.results.cell(3, 2).waitFor();
}

async function raisePanel({ page }, top) {
  const { x, y, width } = await page.locator('.part.panel').boundingBox();
  await page.mouse.move(x + width / 2, y);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, top, { steps: 5 });
  await page.mouse.up();
}

async function runTyped(code, sql) {
  await code.command('Cassiopeia: New SQL Query');
  await code.page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
  await code.page.keyboard.insertText(sql);
  await code.command('Cassiopeia: Run File');
}

const { themes: folder } = parseArgs({ options: { themes: { type: 'string' } } }).values;
if (folder === undefined) {
  await inWindow(THEMES.dark, { width: 1280, height: 800 }, async (code, shoot) => {
    await showTopThree(code);
    await shoot(join(projectRoot, 'docs/images/editor.png'));
    await raisePanel(code, 330);
    await code.results.openTab('Plan');
    await shoot(join(projectRoot, 'docs/images/plan.png'));
  });
} else {
  for (const [name, theme] of Object.entries(THEMES)) {
    await inWindow(theme, { width: 1280, height: 800 }, async (code, shoot) => {
      await code.treeItem('customers').click();
      await code.results.cell(2, 2).click();
      await code.results.cell(4, 3).click({ modifiers: ['Shift'] });
      await shoot(join(folder, `${name}-grid.png`));
      await runTyped(
        code,
        'SELECT a.book_author, count(*) FROM books_ks.books a JOIN books_ks.books b ON a.book_price < b.book_price GROUP BY 1;\nSELECT book_nmae FROM books_ks.books;',
      );
      await code.results.pane.locator('mark').waitFor();
      await shoot(join(folder, `${name}-error.png`));
      await code.results.openTab('1: books');
      await code.results.openTab('Plan');
      await shoot(join(folder, `${name}-plan.png`));
      await code.command('View: Move Panel Right');
      await shoot(join(folder, `${name}-narrow.png`));
    });
  }
}
