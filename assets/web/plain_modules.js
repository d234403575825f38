// Our components are plain modules that import nothing, so the browser can load them as they are,
// without Panel's translator for JSX and TypeScript or its loader for import maps.
window.importShim = Object.assign(url => import(url), {addImportMap() {}})
const Component = Bokeh.require("base").default_resolver.get("panel.models.esm.ReactiveESM")
Component.prototype.compile = function () { return this.esm }

// A component is filled only after the page has been laid out around it. Text takes its room at
// once, or every plot would be laid out and painted a second time.
const component = Component.prototype.default_view.prototype
const {render_esm} = component
component.render_esm = function () {
  render_esm.call(this)
  if (this.model.class_name == "Markup") this.container.innerHTML = this.model.data.object
}
