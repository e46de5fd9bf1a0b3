import { render } from 'preact';
import { watchLedger } from './data/live.js';
import { App } from './frame/app.js';
import { applySavedTheme } from './frame/theme.js';

applySavedTheme();
void watchLedger();
render(<App />, document.getElementById('app') ?? document.body);
