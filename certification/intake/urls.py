from django.urls import path

from certification.intake.views import downloading, entering, uploading

app_name = "intake"
urlpatterns = [
    path("series/<int:pk>/upload/", uploading.upload, name="upload"),
    path("series/<int:pk>/upload/preview/", uploading.preview, name="preview"),
    path("series/<int:pk>/grid/", entering.grid, name="grid"),
    path("series/<int:pk>/grid/check/", entering.check, name="check"),
    path("series/<int:pk>/blank.xlsx", downloading.blank, name="blank"),
    path("series/<int:pk>/plan/", downloading.plan, name="plan"),
    path("series/<int:pk>/runs.<slug:kind>", downloading.export, name="export"),
    path("runs/<int:pk>/correct/", entering.correct, name="correct"),
]
