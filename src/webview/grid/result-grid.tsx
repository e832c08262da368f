import 'slickgrid/dist/styles/css/slick.grid.css';
import './grid.css';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { ResultTab } from '../../protocol/results-page';
import { Icon } from '../controls';
import { WindowedGrid } from './windowed-grid';

type Props = NonNullable<ResultTab['grid']> & {
  readonly tabId: string;
  readonly title: string;
  readonly shown: boolean;
  readonly onSelect: (figures: readonly string[]) => void;
};

export function ResultGrid({ tabId, title, shown, rowCount, complete, onSelect, ...props }: Props): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const grid = useRef<WindowedGrid>(null);
  // Each state brings a fresh copy of the same columns, which must not build the grid anew.
  const [columns] = useState(props.columns);
  const [failure, setFailure] = useState<string>();

  useEffect(() => {
    const created =
      container.current && new WindowedGrid(container.current, tabId, columns, { onFailure: setFailure, onSelect });
    grid.current = created;
    return () => created?.dispose();
  }, [tabId, columns, onSelect]);
  useEffect(() => grid.current?.setExtent({ rowCount, complete }), [rowCount, complete]);
  useEffect(() => {
    if (shown) grid.current?.reportSelection();
  }, [shown]);

  return (
    <>
      <div className="grid-frame" data-vscode-context='{"webviewSection": "grid"}'>
        <div
          ref={container}
          className="grid"
          role="grid"
          aria-label={title}
          aria-rowcount={complete ? rowCount : -1}
          aria-readonly
          aria-multiselectable
        />
        {complete && rowCount === 0 && <p className="hint no-rows">No rows</p>}
      </div>
      {failure && (
        <p className="notice error" role="alert">
          <Icon name="error" />
          {failure}
        </p>
      )}
    </>
  );
}
