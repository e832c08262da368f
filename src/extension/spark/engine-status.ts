import * as vscode from 'vscode';
import { parseSparkEndpoint } from '../../language/spark-endpoint';
import type { ChosenConnection } from '../connections/chosen-connection';
import { dialectOf } from '../documents/query-files';

/** Shows the engine that SQL runs on, wherever there is a choice. */
export function showEngine(item: vscode.StatusBarItem, chosen: ChosenConnection): void {
  const document = vscode.window.activeTextEditor?.document;
  const profile = chosen.get(document?.uri);
  if (profile?.kind !== 'server' || !profile.spark || (document && dialectOf(document) === 'cql')) return item.hide();
  const { address } = parseSparkEndpoint(profile.spark.endpoint);
  const onSpark = chosen.isOnSpark(profile);
  item.text = onSpark ? `$(sparkle) Spark: ${address}` : '$(vm) Local engine';
  item.tooltip = `SQL on ${profile.name} runs on ${onSpark ? `Spark at ${address}` : 'this machine'}. Click to change.`;
  item.show();
}
