SECRET_KEY = "typing"
