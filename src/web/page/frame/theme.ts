const KEY = 'specledger-theme';

export function applySavedTheme(): void {
  const theme = storage()?.getItem(KEY);
  if (theme) document.documentElement.dataset.theme = theme;
}

export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
  storage()?.setItem(KEY, dataset.theme);
}

function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    // With cookies blocked, the choice lasts until the page is closed.
    return undefined;
  }
}
