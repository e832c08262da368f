// npm run screenshots [-- --themes FOLDER]: retakes docs/images from the built extension, on the sample.
// With --themes, it writes each scene in each kind of theme into the folder instead, to be looked over.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { projectRoot } from '../install.mjs';
import { launchEditor, prepareEditor } from './launch.mjs';

const require = createRequire(import.meta.url);
require('tsx/cjs');
const { Workbench } = require('../../test/editor/support/workbench.ts');

const THEMES = { light: 'Light Modern', contrast: 'Dark High Contrast', dark: 'Dark Modern' };

async function inWindow(work) {
  const viewport = { width: 1280, height: 800 };
  const settings = {
    'workbench.colorTheme': 'Default Dark Modern',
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
      await page.waitForTimeout(700);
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

/** Each builds on the one before. */
const SCENES = {
  async grid(code) {
    await code.expand('Types');
    await code.treeItem('customers').click();
    await code.results.cell(2, 2).click();
    await code.results.cell(4, 3).click({ modifiers: ['Shift'] });
    await raisePanel(code, 330);
  },
  async editing({ results }) {
    await results.edit(1, 1 + (await results.headers()).indexOf('name string'), 'A new name');
    await results.edit(2, 1 + (await results.headers()).indexOf('email string'), 'new@example.com');
    await results.menu(3, 1, 'Delete Rows');
    await results.press('Add Row');
  },
  async error(code) {
    await runTyped(
      code,
      `CACHE TABLE shop.products;
SELECT category, sum(stock) AS stock, max(price) AS dearest FROM shop.products GROUP BY 1;
SELECT a.book_author, count(*) FROM books_ks.books a JOIN books_ks.books b ON a.book_price < b.book_price GROUP BY 1;
SELECT book_nmae FROM books_ks.books;`,
    );
    await code.results.pane.locator('mark').waitFor();
  },
  async chart({ results }) {
    await results.frame.getByRole('tab', { name: /^2: / }).click();
    await results.pane.getByText('dearest').waitFor();
    await results.openTab('Chart');
  },
  async plan({ results }) {
    await results.openTab('3: books');
    await results.openTab('Plan');
  },
  'narrow-plan': (code) => code.command('View: Move Panel Right'),
  'narrow-chart': ({ results }) => results.frame.getByRole('tab', { name: /^2: / }).click(),
  'narrow-editing': ({ results }) => results.frame.getByRole('tab', { name: /^customers/ }).click(),
  async notebook(code) {
    await code.command('View: Toggle Panel Visibility');
    await code.command('Cassiopeia: Open the Books Notebook');
    await code.page.locator('.notebook-editor .cell-statusbar-container', { hasText: 'Sample' }).first().waitFor();
    await code.command('Notebook: Run All');
    await code.treeItem('later_books').waitFor();
  },
};

const { themes: folder } = parseArgs({ options: { themes: { type: 'string' } } }).values;
if (folder === undefined) {
  await inWindow(async (code, shoot) => {
    await showTopThree(code);
    await shoot(join(projectRoot, 'docs/images/editor.png'));
    await raisePanel(code, 330);
    await code.results.openTab('Plan');
    await shoot(join(projectRoot, 'docs/images/plan.png'));
  });
} else {
  await inWindow(async (code, shoot) => {
    for (const [scene, arrange] of Object.entries(SCENES)) {
      await arrange(code);
      for (const [name, theme] of Object.entries(THEMES)) {
        await code.command('Preferences: Color Theme');
        await code.choose(/Select Color Theme/, theme);
        await shoot(join(folder, `${name}-${scene}.png`));
      }
    }
  });
}
