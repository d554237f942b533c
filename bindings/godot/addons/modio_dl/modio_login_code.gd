class_name ModioLoginCode
extends RefCounted
## A login code and the web page where the player enters it. [signal ModioLogin.code_ready] passes
## it.

## The code that the player types.
var code: String
## The URL of the page where the player enters the code.
var login_url: String
## A short form of [member login_url], to show to the player.
var display_url: String
## The URL of the same page with the code already filled in.
var direct_url: String
## When the code expires, in Unix seconds on this device's clock. It is 0 if unknown.
var expires_at: int
## [member direct_url] as a QR code, with one pixel for each QR module (square). Draw it with the
## nearest texture filter, so that it stays sharp.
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
