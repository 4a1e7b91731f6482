import sys, typer
from lexgp_core import serving
app = typer.Typer()
@app.command()
def serve(host: str="127.0.0.1", port: int=8501): serving.serve(host, port)
@app.command()
def x(): pass
def main(): app()
if __name__=="__main__": main()
