import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { lazyModule } from './lazy-module.js';
import type { Mentions } from './markdown-html.js';

const useRenderer = lazyModule(() => import('./markdown-html.js'));

/** The only place where the page sets HTML. The words in `mentions` become links to those issues. */
export function Markdown({ text, mentions = {} }: { text: string; mentions?: Mentions | undefined }): VNode {
  const renderer = useRenderer();
  const html = useMemo(() => renderer?.toHtml(text, mentions) ?? '', [renderer, text, JSON.stringify(mentions)]);
  return <div class="prose" dangerouslySetInnerHTML={{ __html: html }} />;
}
