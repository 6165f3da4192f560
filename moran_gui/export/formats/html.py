"""A web page that plays."""

from pathlib import Path

from moran_engine.files import write_bytes

from ...diagram.request import PictureRequest, RunCache
from ...views import VIEWS
from ..pages import Pages
from ..settings import Settings
from ..source import ExportSource
from .base import Format, Progress


def write_page(path: Path, page: str) -> None:
    write_bytes(path, page.encode(errors="replace"))


class Html(Format):
    title = "Web page"
    suffixes = (".html", ".htm")
    group = "pages"
    shows_view = True
    reads = frozenset({"title", "style", "time"})

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        from ..web.run_page import run_page

        write_page(path, run_page(source, settings, progress))
        return ""

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Pages:
        from ..web.clips import page_requests
        from ..web.run_page import check_fits_a_page

        check_fits_a_page(source.run)
        request, _ = page_requests(PictureRequest(cache, source.options, style=settings.look))
        return Pages.of(VIEWS[source.options.name].draw(request).scene)

    def remark(self, preview: Pages, settings: Settings) -> str:
        return "One file that plays in any browser, with every view that suits this run."
