"""A slider's next step is drawn ahead. It must show at once, and a wrong guess must never show."""

import pytest

from galeward.core import Scenario, evaluate

# Keeps back all that the page would send, so that the server cannot be what answers.
MUTE = """() => {
  const [send, kept] = [WebSocket.prototype.send, []]
  WebSocket.prototype.send = function (data) { kept.push(() => send.call(this, data)) }
  window.unmute = () => { WebSocket.prototype.send = send; kept.forEach(go => go()) }
}"""
WRONG_PIXELS = """() => {
  const layer = [...Bokeh.index.all_views()].find(view => view.model.data_source?.name == "map-values")
  const [canvas] = layer.glyph.image_data
  const ours = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)
  const values = layer.model.data_source.data.image[0]
  const bokehs = new Uint32Array(layer.model.glyph.color_mapper.rgba_mapper.v_compute(values).buffer)
  return [ours.filter((colour, k) => colour != bokehs[k]).length, ours.filter(Boolean).length]
}"""  # noqa: E501


def ready_for(visitor, slider):
    """The position drawn ahead. None is just after another visitor, so this goes to and fro."""
    for _ in range(60):
        visitor.press(slider, "ArrowLeft")
        visitor.press(slider)
        if (position := visitor.page.evaluate("document.body.readyFor()")) is not None:
            return position
    raise AssertionError("No frame was sent ahead")


def picture(visitor):
    curves = visitor.curves("supply"), visitor.curves("marginal")
    return visitor.number("marginal-cost"), visitor.pixels().tolist(), curves


def test_the_next_step_shows_without_the_server_and_a_wrong_guess_never_does(visit, study):
    def cost(**settings):
        exact = evaluate(study, Scenario(**settings)).total.marginal_cost_eur_mwh
        return pytest.approx(exact, abs=0.051)

    visitor = visit()
    page, first = visitor.page, picture(visitor)
    assert ready_for(visitor, "discount-rate") == 7.75
    assert picture(visitor) == first

    before = page.evaluate("document.body.dataset.frame")
    page.evaluate(MUTE)
    page.keyboard.press("ArrowRight")
    page.wait_for_function("frame => document.body.dataset.frame != frame", arg=before)
    ahead = picture(visitor)
    assert ahead[0] == cost(discount_rate=0.0775)
    assert all(old != new for old, new in zip(first, ahead, strict=True))
    wrong, coloured = page.evaluate(WRONG_PIXELS)
    assert wrong < coloured / 1000  # A value on the very edge of a colour may round either way.
    page.evaluate("unmute()")
    page.wait_for_url("**discount_rate=0.0775**")

    page.wait_for_function("document.body.readyFor() == 8")
    visitor.press("discount-rate", "ArrowLeft")
    assert picture(visitor) == first
    visitor.press("discount-rate")
    assert picture(visitor) == ahead

    # The next target has other axes, and a zoom on these must outlast that guess.
    ready_for(visitor, "target")
    shown = picture(visitor)
    visitor.model("marginal", "m.x_range.setv({start: 10, end: 20})")
    assert page.evaluate("document.body.readyFor()") is None
    visitor.click("shade")
    assert visitor.model("marginal", "[m.x_range.start, m.x_range.end]") == [10, 20]
    assert picture(visitor) == shown
