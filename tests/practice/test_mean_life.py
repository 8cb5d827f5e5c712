"""The mean-life chapter's keys, from SciPy's densities rather than from the area under R."""

from pytest import approx
from scipy import stats

from tests.practice.variants import variants


def life_left(life, age):
    return life.expect(lb=age, conditional=True) - age


def test_the_kiln_keys_agree_with_scipy():
    for given, key in variants("mean_life.kiln_lining"):
        life = stats.powerlaw(2, scale=given.longest)
        assert key.lining_mean == approx(life.mean())
        assert life.cdf(key.b_life) == approx(given.percent / 100)
        assert key.lining_left == approx(life_left(life, given.age))


def test_the_pipe_keys_agree_with_scipy():
    for given, key in variants("mean_life.coated_pipe"):
        life = stats.expon(loc=given.delay, scale=1 / given.rate)
        assert key.pipe_mean == approx(life.mean())
        assert key.pipe_left == approx(life_left(life, given.age))


def test_the_sensor_keys_agree_with_scipy():
    for given, key in variants("mean_life.seasoned_sensor"):
        life = stats.lomax(given.power, scale=given.scale)
        assert key.sensor_mean == approx(life.mean())
        assert key.sensor_left == approx(life_left(life, given.age))
