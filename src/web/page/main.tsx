import { render } from 'preact';
import { watchLedger } from './data/live.js';
import { keepPlaces } from './data/place.js';
import { App } from './frame/app.js';
import { guardDoubleClicks } from './frame/double-click.js';
import { applySavedTheme } from './frame/theme.js';

applySavedTheme();
keepPlaces();
guardDoubleClicks();
void watchLedger();
render(<App />, document.getElementById('app') ?? document.body);
