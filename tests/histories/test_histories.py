from tests.histories.history import History


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        first, count = map(metafunc.config.getoption, ("first_seed", "histories"))
        metafunc.parametrize("seed", range(first, first + count))


def test_the_product_bills_what_the_model_does(office, seed, capsys):
    history = History(office, seed)
    try:
        history.run()
    except Exception as failure:
        with capsys.disabled():  # A long run shows each failure as it comes.
            print(f"\n{history.report()}\nFailed: {failure!r}")
        raise
