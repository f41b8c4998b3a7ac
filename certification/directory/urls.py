from django.urls import path

from certification.directory.views import asking, browsing

app_name = "directory"
urlpatterns = [
    path("directory/", browsing.index, name="index"),
    path("directory/<path:number>/", browsing.detail, name="detail"),
    path("certificates/<uuid:uid>/", browsing.certificate, name="certificate"),
    path("book/", browsing.book, name="book"),
    path("check/", asking.check, name="check"),
    path("find/", asking.find, name="find"),
    path("nameplates/<path:number>/", asking.nameplate, name="nameplate"),
]
