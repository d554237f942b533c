class_name ModioLoginCode
extends RefCounted
## A code for the player, and where to enter it.

## What the player types.
var code: String
## The page that takes the code.
var login_url: String
## The page's address as a player should read it.
var display_url: String
## The page with the code filled in.
var direct_url: String
## Unix seconds on this device's clock, or 0 if unknown.
var expires_at: int
## [member direct_url] as a QR code, a pixel to a module. Draw it with the nearest filter.
var qr_texture: ImageTexture


func _init(status: Dictionary) -> void:
	code = status.code
	login_url = status.login_url
	display_url = status.display_url
	direct_url = status.direct_url
	expires_at = status.code_expires_at
	var side: int = status.qr_size
	var pixels: PackedByteArray = status.qr_pixels
	var image: Image = Image.create_from_data(side, side, false, Image.FORMAT_L8, pixels)
	qr_texture = ImageTexture.create_from_image(image)
