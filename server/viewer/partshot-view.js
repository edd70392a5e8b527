// Defines <partshot-view>. This file has no static import, so that it loads with or without type="module".
{
  // A classic script from another origin cannot resolve a relative import; a module has no currentScript.
  const script = document.currentScript;
  const path = './element/element.js';
  import(script instanceof HTMLScriptElement ? new URL(path, script.src).href : path).then((element) => {
    if (!customElements.get('partshot-view')) customElements.define('partshot-view', element.PartshotView);
  });
}
