import * as vscode from 'vscode';
import { withoutLinks } from './plain-text';

/** VS Code shows at most three new notifications in 800 ms. Quick work must leave them to its outcome. */
const QUIET_MS = 500;

/** Shows a notification with a Cancel button, once the work has taken a moment. `report` sets its message. */
export async function withCancellableProgress<T>(
  title: string,
  work: (signal: AbortSignal, report: (message: string) => void) => Promise<T>,
): Promise<T> {
  const button = new AbortController();
  let notification: vscode.Progress<{ message: string }> | undefined;
  const outcome = work(button.signal, (message) => notification?.report({ message }));
  const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, (shown, token) => {
      notification = shown;
      token.onCancellationRequested(() => button.abort());
      return Promise.allSettled([outcome]);
    });
  }, QUIET_MS);
  return outcome.finally(() => clearTimeout(timer));
}
