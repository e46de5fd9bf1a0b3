export type { BridgeChange, BridgeName, BridgeReport, BridgeStatus, SkippedIssue } from '../../bridges/types.js';
