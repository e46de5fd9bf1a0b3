// This comes first, since it asks for the board as it loads.
import { watchLedger } from './data/live.js';
import { render } from 'preact';
import { keepPlaces } from './data/place.js';
import { App } from './frame/app.js';
import { sendScrollKeysToContent } from './frame/content-focus.js';
import { guardDoubleClicks } from './frame/double-click.js';
import { applySavedTheme } from './frame/theme.js';

applySavedTheme();
keepPlaces();
guardDoubleClicks();
sendScrollKeysToContent();
void watchLedger();
render(<App />, document.getElementById('app') ?? document.body);
