import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { showFailure } from '../ui/notifications';
import { withoutIcons } from '../ui/plain-text';
import type { PreviewAction, PreviewLine } from './preview-text';

/**
 * The CodeLenses of one preview. A refresh drops the arguments of every old lens but redraws only those in view, so a
 * click on another can fail. Each button therefore has a command of its own, which lasts as long as the preview.
 */
export class PreviewButtons implements vscode.Disposable {
  private readonly commands = new Map<string, { readonly id: string; readonly registration: vscode.Disposable }>();

  constructor(private readonly act: (action: PreviewAction) => Promise<void>) {}

  lensesOf(lines: readonly PreviewLine[]): vscode.CodeLens[] {
    return lines.flatMap(({ buttons = [] }, line) =>
      buttons.map(({ label, icon, action }) => {
        const command = { title: `$(${icon})\u00a0${withoutIcons(label)}`, command: this.commandFor(action) };
        return new vscode.CodeLens(new vscode.Range(line, 0, line, 0), command);
      }),
    );
  }

  dispose(): void {
    for (const { registration } of this.commands.values()) registration.dispose();
  }

  private commandFor(action: PreviewAction): string {
    const key = JSON.stringify(action);
    const known = this.commands.get(key);
    if (known) return known.id;
    const id = `_cassiopeia.previewButton.${randomUUID()}`;
    const registration = vscode.commands.registerCommand(id, () => this.act(action).catch(showFailure));
    this.commands.set(key, { id, registration });
    return id;
  }
}
