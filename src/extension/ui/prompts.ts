// Each prompt throws a 'cancelled' error when it is dismissed, so that a series of them reads as straight code.
import * as vscode from 'vscode';
import { CassiopeiaError, toFailure } from '../../protocol/failure';
import { withoutIcons, withoutLinks } from './plain-text';

export function answered<T>(answer: T | undefined): T {
  if (answer === undefined) throw new CassiopeiaError('cancelled', 'Cancelled.');
  return answer;
}

/** For a step that Escape should leave without ending the whole series. */
export async function orDismissed<T>(step: T | Promise<T>): Promise<T | undefined> {
  try {
    return await step;
  } catch (error) {
    if (toFailure(error).code === 'cancelled') return undefined;
    throw error;
  }
}

export interface Choice<T> extends vscode.QuickPickItem {
  readonly value: T;
  /** A codicon's name. Labels and descriptions are shown as they are. */
  readonly icon?: string;
}

function toItem<C extends Choice<unknown>>(choice: C): C {
  return {
    ...choice,
    label: withoutIcons(choice.label),
    description: choice.description && withoutIcons(choice.description),
    detail: choice.detail && withoutIcons(choice.detail),
    iconPath: choice.icon ? new vscode.ThemeIcon(choice.icon) : choice.iconPath,
  };
}

export async function pick<T>(title: string, placeHolder: string, choices: readonly Choice<T>[]): Promise<T> {
  const options = { title, placeHolder, ignoreFocusOut: true, matchOnDescription: true };
  return answered(await vscode.window.showQuickPick(choices.map(toItem), options)).value;
}

export async function pickMany<T>(title: string, placeHolder: string, choices: readonly Choice<T>[]): Promise<T[]> {
  const options = { title, placeHolder, ignoreFocusOut: true, canPickMany: true } as const;
  return answered(await vscode.window.showQuickPick(choices.map(toItem), options)).map(({ value }) => value);
}

export interface Question<T> extends Omit<vscode.InputBoxOptions, 'validateInput'> {
  /** Turns the text into the answer. The message of a `CassiopeiaError` is shown under the box. */
  readonly read: (text: string) => T | Promise<T>;
}

export async function ask<T>({ read, prompt, ...options }: Question<T>): Promise<T> {
  const validateInput = async (text: string): Promise<string | undefined> => {
    try {
      await read(text);
      return undefined;
    } catch (error) {
      return withoutIcons(withoutLinks(toFailure(error).message));
    }
  };
  const plainPrompt = prompt && withoutIcons(withoutLinks(prompt));
  const text = await vscode.window.showInputBox({
    ...options,
    prompt: plainPrompt,
    ignoreFocusOut: true,
    validateInput,
  });
  return read(answered(text));
}

export function refuse(message: string): never {
  throw new CassiopeiaError('value', message);
}

export function readPositiveInteger(text: string, most = 2 ** 31 - 1): number {
  const value = Number(text.trim());
  if (/^\d+$/.test(text.trim()) && value >= 1 && value <= most) return value;
  return refuse(`Enter a whole number from 1 to ${most}, in digits alone.`);
}

export async function pickFile(title: string): Promise<vscode.Uri> {
  return answered((await vscode.window.showOpenDialog({ title, canSelectMany: false }))?.[0]);
}

export async function confirm(message: string, detail: string, button: string): Promise<void> {
  answered(await vscode.window.showWarningMessage(message, { modal: true, detail }, button));
}
