import type { CellFormat, RowWindow } from './results';

export interface RowsRequest {
  readonly resultId: string;
  readonly offset: number;
  readonly count: number;
  readonly format: CellFormat;
}

export interface ResultRequests {
  'result/rows': { params: RowsRequest; result: RowWindow };
  'result/close': { params: { resultId: string }; result: null };
}
