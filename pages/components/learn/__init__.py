"""The lessons of the Learn page. Each has something to move, a picture and a takeaway."""
