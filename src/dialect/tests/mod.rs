mod cases;
mod limits;
