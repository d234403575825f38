// Panel gives every component a copy of each style sheet, and links to its own, which arrive after
// the page has been laid out. Here all components adopt one copy of each, in the same order.
const OURS = "/* gw-styles */"
const FIRST_SCREEN = [
  "css/loading", "css/listpanel", "css/button", "css/select", "bundled/theme/default", "bundled/theme/native",
]
const sheets = new Map()

function written(css) {
  if (!sheets.has(css)) {
    sheets.set(css, new CSSStyleSheet())
    sheets.get(css).replaceSync(css == OURS ? document.getElementById("gw-styles").textContent : css)
  }
  return sheets.get(css)
}

function linked(url) {
  const {pathname} = new URL(url, location)
  if (!sheets.has(pathname)) {
    sheets.set(pathname, new CSSStyleSheet())
    fetch(url).then(answer => answer.text()).then(css => sheets.get(pathname).replaceSync(css))
  }
  return sheets.get(pathname)
}

for (const name of FIRST_SCREEN) linked(`static/extensions/panel/${name}.css?v=${PANEL_VERSION}`)
if (navigator.language.startsWith("zh")) document.fonts.load('1em "Galeward Sans"', "风")

const styled = Bokeh.require("models/ui/styled_element").StyledElementView.prototype
const {_update_stylesheets} = styled
styled._user_stylesheets = () => []
styled._update_stylesheets = function () {
  _update_stylesheets.call(this)
  const own = this.model.stylesheets.map(sheet => sheet.url ? linked(sheet.url) : written(sheet.css ?? sheet))
  if (own.length || this.shadow_el.adoptedStyleSheets.length) this.shadow_el.adoptedStyleSheets = own
}
