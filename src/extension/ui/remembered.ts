import type * as vscode from 'vscode';

const FORMAT_VERSION = 1;

/** A value that outlasts the window. One that a later release stored in another format counts as absent. */
export class Remembered<T> {
  constructor(
    private readonly memento: vscode.Memento,
    private readonly key: string,
    private readonly initial: T,
  ) {}

  get(): T {
    const stored = this.memento.get<{ version: number; value: T }>(this.key);
    return stored?.version === FORMAT_VERSION ? stored.value : this.initial;
  }

  async set(value: T): Promise<void> {
    await this.memento.update(this.key, { version: FORMAT_VERSION, value });
  }
}
