package symbols

import (
	"image/color"
	"testing"

	"rummage/formats/model"
)

func TestEachSymbolHasABadgeOfItsOwn(t *testing.T) {
	ground, seen := color.NRGBA{R: 250, G: 200, A: 255}, map[string]model.Symbol{}
	for _, symbol := range []model.Symbol{
		"unknown", model.PlayerSymbol, model.CharacterSymbol, model.PickupSymbol, model.TriggerSymbol,
		model.SoundSymbol, model.CameraSymbol, model.WaypointSymbol, model.FlagSymbol, model.LightSymbol,
		model.EffectSymbol, model.PlatformSymbol, model.ButtonSymbol, model.PropSymbol,
	} {
		badge := Badge(symbol, ground, 64)
		if twin, taken := seen[string(badge.Pix)]; taken {
			t.Errorf("%s looks like %s", symbol, twin)
		}
		seen[string(badge.Pix)] = symbol
		if !badge.Opaque() || badge.NRGBAAt(0, 0) != rim || badge.NRGBAAt(8, 32) != ground {
			t.Errorf("%s is not on a disc with a rim", symbol)
		}
	}
}
