"""The loads on the hull girder, as the checks of every rule take them."""
