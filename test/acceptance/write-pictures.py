"""Writes one picture of noisy waves in many ways, with Pillow and tifffile, into the folder that is named.

Beside each file is NAME.raw: its first colour as Pillow or tifffile reads it back, in 32-bit floats.
"""
import os, sys
import numpy as np, tifffile
from PIL import Image

os.chdir(sys.argv[1])
y, x = np.indices((301, 403))
waves = np.sin(x / 9) * np.cos(y / 7) * 0.3 + 0.5 + np.random.default_rng(1).normal(0, 0.02, x.shape)
grey, deep, real = (Image.fromarray((waves * top).astype(kind)) for top, kind in [(255, "u1"), (4095, "u2"), (1, "f4")])
colour = Image.merge("RGB", [grey, grey.rotate(180), grey.transpose(Image.FLIP_LEFT_RIGHT)])


def save(name, image, **options):
    image.save(name, **options)
    back = Image.open(name)
    np.atleast_3d(back.convert("RGB") if back.mode == "P" else back)[..., 0].astype("f4").tofile(name + ".raw")


for compression in ["tiff_lzw", "tiff_adobe_deflate", "packbits", "zstd"]:
    for kind, image in dict(grey=grey, deep=deep, real=real, colour=colour).items():
        save(f"{kind}-{compression}.tif", image, compression=compression)
save("deep-zstd-one-strip.tif", deep, compression="zstd", strip_size=2**20)
save("real-predictor.tif", real, compression="tiff_lzw", tiffinfo={317: 3})
save("grey-jpeg.tif", grey, compression="jpeg")
save("colour-jpeg.tif", colour, compression="jpeg")
for extension in ["png", "bmp", "jpg", "ppm"]:
    save(f"grey.{extension}", grey)
    save(f"colour.{extension}", colour)
save("colour-progressive.jpg", colour, progressive=True, exif=b"Exif\0\0" + bytes(9000) + b"\xff\xd9")
save("colour-palette.png", colour.quantize(13), bits=4)
save("colour-palette.bmp", colour.quantize(200))
save("colour-alpha.bmp", colour.convert("RGBA"))
for kind in ["i1", "i4", "u4"]:
    values = (waves * 100 - 50 * (kind[0] == "i")).astype(kind)
    tifffile.imwrite(f"grey-{kind}.tif", values, byteorder=">", tile=(64, 48), compression="zlib", predictor=True)
    values.astype("f4").tofile(f"grey-{kind}.tif.raw")
