import io

import pytest
from PIL import Image

from fdrcore.export import images


@pytest.fixture(autouse=True)
def blank_previews(monkeypatch):
    """Rendering takes a second for each figure. The browser tests look at the real previews."""
    picture = io.BytesIO()
    Image.new("RGB", (4, 3)).save(picture, "PNG")
    monkeypatch.setattr(images, "render", lambda drawings, ending: [picture.getvalue()])
