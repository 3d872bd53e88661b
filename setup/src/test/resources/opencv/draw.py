"""draw.py DICTIONARY FOLDER: draws twelve markers on a tilted board, and writes what OpenCV itself
finds in the picture."""

import sys

import cv2
import numpy as np

name, folder = sys.argv[1:]
dictionary = cv2.aruco.getPredefinedDictionary(getattr(cv2.aruco, "DICT_" + name))
side_px = 20 * (dictionary.markerSize + 2)
side_m = 0.15

board = np.full((5 * side_px, 13 * side_px // 2), 255, np.uint8)
# The last id is left out, since ARUCO_ORIGINAL's looks the same upside down.
for place, marker_id in enumerate(np.linspace(0, len(dictionary.bytesList) - 2, 12).astype(int)):
    top, left = (side_px * (1 + 3 * index) // 2 for index in divmod(place, 4))
    cells = dictionary.generateImageMarker(int(marker_id), side_px)
    board[top : top + side_px, left : left + side_px] = np.rot90(cells, place)

camera = np.array([[1000, 0, 639.5], [0, 1000, 479.5], [0, 0, 1]])
tilt = cv2.Rodrigues(np.array([0.4, 0.3, 0.1]))[0] * side_m / side_px
to_image = camera @ np.column_stack([tilt[:, 0], tilt[:, 1], [-0.42, -0.42, 1.3]])
grey = cv2.GaussianBlur(cv2.warpPerspective(board, to_image, (1280, 960), borderValue=255), (0, 0), 0.6)
cv2.imwrite(folder + "/grey.png", grey)
cv2.imwrite(folder + "/colour.png", cv2.cvtColor(grey, cv2.COLOR_GRAY2BGR))

for extension in ("yml", "xml"):
    storage = cv2.FileStorage(f"{folder}/camera.{extension}", cv2.FILE_STORAGE_WRITE)
    storage.write("fisheye_model", 0)
    storage.write("camera_matrix", camera)
    storage.write("distortion_coefficients", np.zeros(5))
    storage.release()

settings = cv2.aruco.DetectorParameters()
settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
corners, ids, _ = cv2.aruco.ArucoDetector(dictionary, settings).detectMarkers(grey)
square = np.array([[-1, 1, 0], [1, 1, 0], [1, -1, 0], [-1, -1, 0]]) * side_m / 2
with open(folder + "/opencv.csv", "w") as out:
    pixels = [f"corner_{corner}_{axis}_px" for corner in range(1, 5) for axis in "xy"]
    print("marker_id", "tvec_z_m", "rvec_x_rad", "rvec_y_rad", "rvec_z_rad", *pixels, sep=",", file=out)
    for index in np.argsort(ids.ravel()):
        _, rvec, tvec = cv2.solvePnP(square, corners[index][0], camera, None, flags=cv2.SOLVEPNP_IPPE_SQUARE)
        print(ids.ravel()[index], tvec[2, 0], *rvec.ravel(), *corners[index].ravel(), sep=",", file=out)
