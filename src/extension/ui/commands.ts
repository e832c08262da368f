import * as vscode from 'vscode';
import { showFailure } from './notifications';

/** Registers each handler as `cassiopeia.<name>`. Whatever one throws is shown here, once. */
export function registerCommands(handlers: Record<string, (...args: never[]) => unknown>): vscode.Disposable {
  const registrations = Object.entries(handlers).map(([name, handler]) =>
    vscode.commands.registerCommand(`cassiopeia.${name}`, async (...args: never[]) => {
      try {
        await handler(...args);
      } catch (error) {
        showFailure(error);
      }
    }),
  );
  return vscode.Disposable.from(...registrations);
}

export function setContext(name: string, value: boolean | readonly string[]): void {
  void vscode.commands.executeCommand('setContext', `cassiopeia.${name}`, value);
}
