import { useEffect, useState } from 'react';
import { counted } from '../../language/counts';
import type { CellBlock, CellSummary } from '../../protocol/result-requests';
import { request } from '../extension';

/** A selection that is being dragged is not summed at each cell that it passes. */
const SETTLE_MS = 80;

/** The part of a selection that the engine holds, which is what lies below the new rows. */
export function storedPart(block: CellBlock | undefined, addedRows: number): CellBlock | undefined {
  if (!block || block.lastRow < addedRows) return undefined;
  return { ...block, firstRow: Math.max(block.firstRow - addedRows, 0), lastRow: block.lastRow - addedRows };
}

/** Tells the extension of the selection, and gives its count and sum. */
export function useSelectionFigures(tabId: string, block: CellBlock | undefined, version: number): string[] {
  const [known, setKnown] = useState<{ of: string; summary: CellSummary | null }>();
  const subject = block ? JSON.stringify([block, version]) : '';
  useEffect(() => {
    if (!subject) return undefined;
    let wanted = true;
    const [range] = JSON.parse(subject) as [CellBlock];
    const ask = async (): Promise<void> => {
      const summary = await request('cells/select', { tabId, ...range });
      if (wanted) setKnown({ of: subject, summary });
    };
    const timer = setTimeout(() => void ask(), SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [tabId, subject]);

  const cells = block ? (block.lastRow - block.firstRow + 1) * (block.lastColumn - block.firstColumn + 1) : 0;
  if (cells <= 1) return [];
  const { nulls = 0, sum } = (known?.of === subject && known.summary) || {};
  return [counted(cells, 'cell'), ...(nulls > 0 ? [counted(nulls, 'null')] : []), ...(sum ? [`sum ${sum}`] : [])];
}
