const vscode = require('vscode');

exports.activate = () =>
  vscode.commands.registerCommand('apiUser.dearest', async () => {
    const { openSession, desc } = await vscode.extensions.getExtension('cassiopeia.cassiopeia').activate();
    const session = await openSession('Sample');
    const [book] = await session.table('books_ks.books').orderBy(desc('book_price')).take(1);
    await session.close();
    vscode.window.showInformationMessage(`The dearest is ${book.book_name}.`);
  });
