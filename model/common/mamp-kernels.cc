// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-kernels.h"

#include <cmath>
#include <cstddef>

// Inlining into the functions at the end is what compiles a template for an instruction set.
#define MAMP_KERNEL [[gnu::always_inline]] inline
#define MAMP_UNROLL _Pragma("GCC unroll 12")

namespace ns3::mamp
{

namespace
{

/** Vector types of a given width, which may be read from any array of their scalars. */
template <uint32_t Lanes>
struct Vectors
{
    typedef float Floats [[gnu::vector_size(4 * Lanes), gnu::aligned(4), gnu::may_alias]];
    typedef int32_t Ints [[gnu::vector_size(4 * Lanes), gnu::aligned(4), gnu::may_alias]];
    typedef double Doubles [[gnu::vector_size(4 * Lanes), gnu::aligned(8), gnu::may_alias]];
    /// For variables alone: Doubles would lose its attributes as a template argument.
    typedef double Reals [[gnu::vector_size(4 * Lanes)]];
    typedef float Singles [[gnu::vector_size(4 * Lanes)]]; ///< Likewise
};

/** Add one row of H times each of `Tile` vectors of weights, so that the sums fill the registers.
 */
template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
AddProducts(const typename Vectors<Lanes>::Floats* h,
            const float* w,
            size_t elements,
            typename Vectors<Lanes>::Floats* real,
            typename Vectors<Lanes>::Floats* imag)
{
    const size_t stride = 2 * elements;
    for (size_t n = 0; n < elements; ++n, h += 2, w += 2)
    {
        MAMP_UNROLL
        for (uint32_t t = 0; t < Tile; ++t)
        {
            real[t] += h[0] * w[t * stride];
            imag[t] += h[1] * w[t * stride];
            real[t] -= h[1] * w[t * stride + 1];
            imag[t] += h[0] * w[t * stride + 1];
        }
    }
}

template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Rank(RankJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    using Ints = typename Vectors<Lanes>::Ints;
    const size_t stride = 2 * size_t{job.elements};
    Floats best = {};
    Floats second = {};
    Ints index = {};
    for (uint32_t first = 0; first < job.codewords; first += Tile)
    {
        Floats gain[Tile] = {};
        const Floats* h = reinterpret_cast<const Floats*>(job.samples);
        for (uint32_t row = 0; row < job.rows; ++row, h += stride)
        {
            Floats real[Tile] = {};
            Floats imag[Tile] = {};
            AddProducts<Lanes, Tile>(h, job.weights + first * stride, job.elements, real, imag);
            MAMP_UNROLL
            for (uint32_t t = 0; t < Tile; ++t)
            {
                gain[t] += real[t] * real[t] + imag[t] * imag[t];
            }
        }
        MAMP_UNROLL
        for (uint32_t t = 0; t < Tile; ++t)
        {
            const Floats loser = gain[t] > best ? best : gain[t];
            second = loser > second ? loser : second;
            index = gain[t] > best ? Ints{} + static_cast<int32_t>(first + t) : index;
            best = gain[t] > best ? gain[t] : best;
        }
    }
    *reinterpret_cast<Floats*>(job.best) = best;
    *reinterpret_cast<Floats*>(job.second) = second;
    *reinterpret_cast<Ints*>(job.index) = index;
}

/** Leave the upper triangle of H^H H, with half of its diagonal, in the scratch. */
template <uint32_t Lanes>
MAMP_KERNEL void
SetCovariance(const PowerJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t width = 2 * job.elements;
    const size_t stride = 2 * job.stride;
    // First the real and the imaginary parts of four elements, each times a vector of the others.
    for (size_t part = 0; part < width; part += 8)
    {
        for (size_t first = part - part % Lanes; first < width; first += Lanes)
        {
            Floats sums[8] = {};
            const float* h = job.channel;
            for (size_t row = 0; row < job.rows; ++row, h += width)
            {
                const Floats others = *reinterpret_cast<const Floats*>(h + first);
                MAMP_UNROLL
                for (size_t t = 0; t < 8; ++t)
                {
                    sums[t] += h[part + t] * others;
                }
            }
            MAMP_UNROLL
            for (size_t t = 0; t < 8; ++t)
            {
                *reinterpret_cast<Floats*>(job.scratch + (part + t) * stride + first) = sums[t];
            }
        }
    }
    for (size_t part = 0; part < width; part += 2)
    {
        float* byReal = job.scratch + part * stride;
        for (size_t other = part; other < width; other += 2)
        {
            byReal[other] += byReal[stride + other + 1];
            byReal[other + 1] -= byReal[stride + other];
        }
        byReal[part] /= 2;
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
Power(const PowerJob job) // a copy, which no store can be taken to change
{
    using Floats = typename Vectors<Lanes>::Floats;
    SetCovariance<Lanes>(job);
    const size_t width = 2 * job.elements;
    for (size_t v = 0; v < job.codewords / Lanes; v += 2)
    {
        const Floats* w = reinterpret_cast<const Floats*>(job.weights) + v * width;
        Floats halves[2] = {};
        for (size_t part = 0; part < width; part += 2)
        {
            const float* row = job.scratch + 2 * part * job.stride;
            Floats sums[8] = {}; // apart, so that none waits for another
            for (size_t other = part; other < width; other += 2)
            {
                MAMP_UNROLL
                for (size_t t = 0; t < 8; ++t)
                {
                    sums[t] += row[other + t % 2] * w[t / 4 * width + other + t / 2 % 2];
                }
            }
            MAMP_UNROLL
            for (size_t t = 0; t < 2; ++t)
            {
                halves[t] += w[t * width + part] * (sums[4 * t] - sums[4 * t + 3]) +
                             w[t * width + part + 1] * (sums[4 * t + 1] + sums[4 * t + 2]);
            }
        }
        reinterpret_cast<Floats*>(job.powers)[v] = 2 * halves[0];
        reinterpret_cast<Floats*>(job.powers)[v + 1] = 2 * halves[1];
    }
}

template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Gram(const GramJob job) // a copy, which no store can be taken to change
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t stride = 2 * size_t{job.elements};
    for (size_t first = 0; first < job.codewords; first += Tile / 2)
    {
        Floats gain[Tile] = {};
        Floats cross[Tile] = {};
        const Floats* h = reinterpret_cast<const Floats*>(job.samples);
        for (uint32_t row = 0; row < job.rows; ++row, h += stride)
        {
            Floats real[Tile] = {};
            Floats imag[Tile] = {};
            AddProducts<Lanes, Tile>(h, job.weights + 2 * first * stride, job.elements, real, imag);
            MAMP_UNROLL
            for (uint32_t t = 0; t < Tile; t += 2)
            {
                gain[t] += real[t] * real[t] + imag[t] * imag[t];
                gain[t + 1] += real[t + 1] * real[t + 1] + imag[t + 1] * imag[t + 1];
                cross[t] += real[t] * real[t + 1] + imag[t] * imag[t + 1];
                cross[t + 1] += real[t] * imag[t + 1] - imag[t] * real[t + 1];
            }
        }
        Floats* out = reinterpret_cast<Floats*>(job.grams) + first;
        MAMP_UNROLL
        for (uint32_t t = 0; t < Tile; t += 2, ++out)
        {
            out[0] = gain[t];
            out[job.codewords] = gain[t + 1];
            out[size_t{2} * job.codewords] = cross[t] * cross[t] + cross[t + 1] * cross[t + 1];
        }
    }
}

/**
 * U^H R U is linear in R. Write its coordinates in an orthogonal basis of Hermitian matrices
 * as dot products with R: coordinate 0 is the mean eigenvalue, and the squares of the others
 * sum to the eigenvalues' squared deviation from it. Coordinates are stored in groups of four.
 */
template <uint32_t Lanes>
MAMP_KERNEL void
BuildFeatures(const ScreenJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t size = job.elements;
    const Floats* beams = reinterpret_cast<const Floats*>(job.beams);
    Floats* features = reinterpret_cast<Floats*>(job.features);
    const auto start = [&](size_t coordinate) {
        return coordinate / 4 * 4 * size * size + coordinate % 4;
    };

    size_t coordinate = job.active;
    for (uint32_t k = 0; k < job.active; ++k)
    {
        for (uint32_t l = k; l < job.active; ++l)
        {
            const Floats* u = beams + 2 * size * k;
            const Floats* v = beams + 2 * size * l;
            const float scale = k == l ? 0.5F : static_cast<float>(M_SQRT1_2);
            Floats* real = features + start(k == l ? k : coordinate++);
            Floats* imag = k == l ? nullptr : features + start(coordinate++);
            size_t at = 0;
            for (size_t j = 0; j < 2 * size; j += 2)
            {
                real[at] = 2 * scale * (u[j] * v[j] + u[j + 1] * v[j + 1]);
                if (imag)
                {
                    imag[at] = 2 * scale * (u[j] * v[j + 1] - u[j + 1] * v[j]);
                }
                at += 4;
                for (size_t i = 0; i < j; i += 2, at += 8)
                {
                    // R_ij multiplies p = conj(u_i) v_j, and its conjugate q = conj(u_j) v_i.
                    const Floats pReal = u[i] * v[j] + u[i + 1] * v[j + 1];
                    const Floats pImag = u[i] * v[j + 1] - u[i + 1] * v[j];
                    const Floats qReal = u[j] * v[i] + u[j + 1] * v[i + 1];
                    const Floats qImag = u[j] * v[i + 1] - u[j + 1] * v[i];
                    real[at] = scale * (pReal + qReal);
                    real[at + 4] = scale * (qImag - pImag);
                    if (imag)
                    {
                        imag[at] = scale * (pImag + qImag);
                        imag[at + 4] = scale * (pReal - qReal);
                    }
                }
            }
        }
    }

    // Turn the diagonal entries into their mean and Helmert's contrasts.
    for (uint32_t k = 1; k < job.active; ++k)
    {
        Floats* mean = features;
        Floats* entry = features + start(k);
        const float scale = std::sqrt(k / (k + 1.0F));
        const float share = 1 / (k + 1.0F);
        for (size_t at = 0; at < 4 * size * size; at += 4)
        {
            const Floats difference = entry[at] - mean[at];
            mean[at] += share * difference;
            entry[at] = scale * difference;
        }
    }
}

/**
 * The mean of the largest k of n eigenvalues is at most mean + sqrt((n - k) / (n k) * squared
 * deviation), with equality for k = 1 at n = 2 and at rank one (Samuelson's inequality). The
 * product of the largest two is at most the sum of the products of all pairs, which is
 * (n (n - 1) mean^2 - squared deviation) / 2.
 */
template <uint32_t Lanes, uint32_t Tile>
MAMP_KERNEL void
Screen(const ScreenJob& job)
{
    using Floats = typename Vectors<Lanes>::Floats;
    BuildFeatures<Lanes>(job);
    const size_t length = size_t{job.elements} * job.elements;
    const uint32_t groups = (job.active * job.active + 3) / 4;
    const float spreadScale = 1.0F * (job.active - job.layers) / (job.active * job.layers);
    const float pairs = job.active * (job.active - 1.0F) / 2;
    const Floats margins = *reinterpret_cast<const Floats*>(job.margins);
    for (uint32_t first = 0; first < job.regions; first += Tile)
    {
        Floats mean[Tile] = {};
        Floats spread[Tile] = {};
        const Floats* f = reinterpret_cast<const Floats*>(job.features);
        for (uint32_t group = 0; group < groups; ++group)
        {
            Floats sum[Tile][4] = {};
            const float* r = job.covariances + first * length;
            for (size_t at = 0; at < length; ++at, f += 4, ++r)
            {
                MAMP_UNROLL
                for (uint32_t t = 0; t < Tile; ++t)
                {
                    MAMP_UNROLL
                    for (uint32_t c = 0; c < 4; ++c)
                    {
                        sum[t][c] += f[c] * r[t * length];
                    }
                }
            }
            MAMP_UNROLL
            for (uint32_t t = 0; t < Tile; ++t)
            {
                if (group == 0)
                {
                    mean[t] = sum[t][0];
                }
                else
                {
                    spread[t] += sum[t][0] * sum[t][0];
                }
                spread[t] += sum[t][1] * sum[t][1] + sum[t][2] * sum[t][2] + sum[t][3] * sum[t][3];
            }
        }
        for (uint32_t t = 0; t < Tile; ++t)
        {
            const Floats shortfall = job.thresholds[first + t] - margins - mean[t];
            const Floats needed = shortfall > 0 ? shortfall : Floats{};
            // GCC 12 reads the wrong lane of a subscripted vector under -fsanitize=undefined.
            float slack[Lanes];
            Floats least = spreadScale * spread[t] - needed * needed;
            if (job.layers == 2)
            {
                const Floats most = mean[t] + 3 * margins;
                const Floats excess = pairs * most * most - spread[t] / 2 -
                                      job.thresholds[first + t] * job.thresholds[first + t];
                least = excess < least ? excess : least;
            }
            *reinterpret_cast<Floats*>(slack) = least;
            uint32_t survivors = 0;
            for (uint32_t lane = 0; lane < Lanes; ++lane)
            {
                survivors |= static_cast<uint32_t>(slack[lane] >= 0) << lane;
            }
            job.survivors[first + t] = survivors;
        }
    }
}

/** Set `real` and `imag` to exp(j 2 pi turns), for several vectors so that the long series overlap.
 */
template <typename Scalar = double, size_t Tile, typename Reals>
MAMP_KERNEL void
SetPhasors(const Reals (&turns)[Tile], Reals* real, Reals* imag)
{
    constexpr bool isDouble = sizeof(Scalar) == sizeof(double);
    constexpr Scalar rounder =
        isDouble ? 0x1.8p52 : 0x1.8p23; // adding this leaves no bits for a fraction
    Reals half[Tile];
    MAMP_UNROLL
    for (size_t t = 0; t < Tile; ++t)
    {
        half[t] = static_cast<Scalar>(M_PI) * (turns[t] - ((turns[t] + rounder) - rounder));
    }
    // Within a quarter turn, eleven terms of Taylor's series reach double precision, and six
    // single.
    Reals sine[Tile] = {};
    Reals cosine[Tile] = {};
    double inverse =
        1 / (isDouble ? 51090942171709440000.0 : 39916800.0); // of the factorial of n + 1
    MAMP_UNROLL
    for (int n = isDouble ? 20 : 10; n >= 0; n -= 2)
    {
        MAMP_UNROLL
        for (size_t t = 0; t < Tile; ++t)
        {
            sine[t] = static_cast<Scalar>(inverse) - half[t] * half[t] * sine[t];
            cosine[t] = static_cast<Scalar>(inverse * (n + 1)) - half[t] * half[t] * cosine[t];
        }
        inverse = inverse * (n + 1) * n;
    }
    MAMP_UNROLL
    for (size_t t = 0; t < Tile; ++t)
    {
        sine[t] *= half[t];
        real[t] = cosine[t] * cosine[t] - sine[t] * sine[t];
        imag[t] = 2 * sine[t] * cosine[t];
    }
}

/** Add `Tile` waves, from one on. */
template <uint32_t Lanes, size_t Tile>
MAMP_KERNEL void
AddWaves(const WaveJob& job, size_t first)
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    using Reals = typename Vectors<Lanes>::Reals;
    const size_t size = job.elements / (Lanes / 2);
    const Doubles* position = reinterpret_cast<const Doubles*>(job.positions);
    const WaveJob::Wave* waves = job.waves + first;
    for (size_t v = 0; v < size; ++v)
    {
        Reals turns[Tile];
        MAMP_UNROLL
        for (size_t t = 0; t < Tile; ++t)
        {
            turns[t] = waves[t].turns + waves[t].direction[0] * position[v] +
                       waves[t].direction[1] * position[size + v] +
                       waves[t].direction[2] * position[2 * size + v];
        }
        Reals cosine[Tile];
        Reals sine[Tile];
        SetPhasors(turns, cosine, sine);
        MAMP_UNROLL
        for (size_t t = 0; t < Tile; ++t)
        {
            const Reals real = waves[t].amplitude[0] * cosine[t] - waves[t].amplitude[1] * sine[t];
            const Reals imag = waves[t].amplitude[0] * sine[t] + waves[t].amplitude[1] * cosine[t];
            Doubles* signal = reinterpret_cast<Doubles*>(job.signals) + 2 * size * waves[t].signal;
            signal[v] += real;
            signal[size + v] += imag;
            if (job.each)
            {
                typename Vectors<Lanes>::Singles pairs = {};
                MAMP_UNROLL
                for (size_t lane = 0; lane < Lanes / 2; ++lane)
                {
                    pairs[2 * lane] = static_cast<float>(real[lane]);
                    pairs[2 * lane + 1] = static_cast<float>(imag[lane]);
                }
                float* each = job.each + 2 * (first + t) * job.stride;
                reinterpret_cast<typename Vectors<Lanes>::Floats*>(each)[v] = pairs;
            }
        }
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
AddWaves(const WaveJob job) // a copy, which no store can be taken to change
{
    size_t first = 0;
    for (; first + 4 <= job.count; first += 4)
    {
        AddWaves<Lanes, 4>(job, first);
    }
    for (; first < job.count; ++first)
    {
        AddWaves<Lanes, 1>(job, first);
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
Turn(const PhasorJob job) // a copy, which no store can be taken to change
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    using Reals = typename Vectors<Lanes>::Reals;
    for (size_t v = 0; v < job.count / (Lanes / 2); ++v)
    {
        Reals real;
        Reals imag;
        const Reals turns[]{reinterpret_cast<const Doubles*>(job.turns)[v]};
        SetPhasors(turns, &real, &imag);
        reinterpret_cast<Doubles*>(job.real)[v] = real;
        reinterpret_cast<Doubles*>(job.imag)[v] = imag;
    }
}

/** Make two vectors of complex pairs from one of real parts and one of imaginary parts. */
template <size_t Width, typename Reals>
MAMP_KERNEL void
Interleave(const Reals& real, const Reals& imag, Reals* pairs)
{
    pairs[0] = real;
    pairs[1] = imag;
    MAMP_UNROLL
    for (size_t lane = 0; lane < Width; lane += 2)
    {
        pairs[0][lane + 1] = imag[lane];
        pairs[1][lane] = real[lane + 1];
    }
}

/** Add all the complex pairs of six vectors to the one at `sum`. */
template <size_t Width, typename Reals>
MAMP_KERNEL void
AddPairs(const Reals* pairs, double* sum)
{
    using Pair = Vectors<4>::Reals;
    const Reals all = (pairs[0] + pairs[1]) + (pairs[2] + pairs[3]) + (pairs[4] + pairs[5]);
    Pair total = {all[0], all[1]};
    MAMP_UNROLL
    for (size_t lane = 2; lane < Width; lane += 2)
    {
        total += Pair{all[lane], all[lane + 1]};
    }
    *reinterpret_cast<Vectors<4>::Doubles*>(sum) += total;
}

/** Set `Tile` vectors of clusters, from `first` on, to the gains of one column of the result. */
template <uint32_t Lanes, size_t Tile, typename Reals>
MAMP_KERNEL void
SetGains(const SweepJob& job, size_t column, size_t first, Reals* real, Reals* imag)
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    const size_t size = job.clusters / (Lanes / 2);
    const Doubles* gains = reinterpret_cast<const Doubles*>(job.gains) + first;
    MAMP_UNROLL
    for (size_t t = 0; t < Tile; ++t)
    {
        real[t] = job.weights ? Reals{} : gains[2 * column * size + t];
        imag[t] = job.weights ? Reals{} : gains[(2 * column + 1) * size + t];
    }
    for (size_t n = 0; job.weights && n < job.elements; ++n, gains += 2 * size)
    {
        const double* w = job.weights + 2 * (column * job.elements + n);
        MAMP_UNROLL
        for (size_t t = 0; t < Tile; ++t)
        {
            real[t] += gains[t] * w[0] - gains[size + t] * w[1];
            imag[t] += gains[t] * w[1] + gains[size + t] * w[0];
        }
    }
}

/**
 * For a step s of unit size, x_k = x_0 s^k obeys x_(k+1) = 2 Re(s) x_k - x_(k-1). That is one
 * operation for each cluster and frequency, with no table of phases to wait for. Its rounding error
 * grows as k^2, to 1e-11 over the widest carrier.
 */
template <uint32_t Lanes>
MAMP_KERNEL void
Sweep(const SweepJob job) // a copy, which no store can be taken to change
{
    using Doubles = typename Vectors<Lanes>::Doubles;
    using Reals = typename Vectors<Lanes>::Reals;
    constexpr size_t width = Lanes / 2;
    constexpr size_t tile = 3; // vectors of clusters, which fill the registers as complex pairs
    const size_t size = job.clusters / width;
    const Doubles* rates = reinterpret_cast<const Doubles*>(job.rates);
    const Doubles* steps = reinterpret_cast<const Doubles*>(job.steps);
    for (size_t first = 0; first < size; first += tile)
    {
        Reals real[tile];
        Reals imag[tile];
        Reals factor[2 * tile];
        Reals turns[tile] = {};
        MAMP_UNROLL
        for (size_t t = 0; t < tile; ++t)
        {
            MAMP_UNROLL
            for (size_t term = 0; term < SweepJob::TERMS; ++term)
            {
                turns[t] += rates[term * size + first + t] * job.terms[term];
            }
            const Reals twice = 2 * steps[first + t];
            Interleave<width>(twice, twice, factor + 2 * t);
        }
        SetPhasors(turns, real, imag);
        for (size_t column = 0; column < job.columns; ++column)
        {
            Reals gainReal[tile];
            Reals gainImag[tile];
            SetGains<Lanes, tile>(job, column, first, gainReal, gainImag);
            Reals even[2 * tile];
            Reals odd[2 * tile];
            MAMP_UNROLL
            for (size_t t = 0; t < tile; ++t)
            {
                const Reals x = gainReal[t] * real[t] - gainImag[t] * imag[t];
                const Reals y = gainReal[t] * imag[t] + gainImag[t] * real[t];
                const Reals nextX = x * steps[first + t] - y * steps[size + first + t];
                const Reals nextY = x * steps[size + first + t] + y * steps[first + t];
                Interleave<width>(x, y, even + 2 * t);
                Interleave<width>(nextX, nextY, odd + 2 * t);
            }
            double* sums = job.sums + 2 * column * job.stride;
            for (size_t k = 0; k < job.frequencies; k += 2)
            {
                AddPairs<width>(even, sums + 2 * k);
                if (k + 1 < job.frequencies)
                {
                    AddPairs<width>(odd, sums + 2 * k + 2);
                }
                MAMP_UNROLL
                for (size_t t = 0; t < 2 * tile; ++t)
                {
                    even[t] = factor[t] * odd[t] - even[t];
                    odd[t] = factor[t] * even[t] - odd[t];
                }
            }
        }
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
Tabulate(const TableJob job) // a copy, which no store can be taken to change
{
    using Floats = typename Vectors<Lanes>::Floats;
    using Singles = typename Vectors<Lanes>::Singles;
    constexpr float counts[MAX_LANES]{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const Singles ramp = *reinterpret_cast<const Floats*>(counts);
    constexpr size_t tile = 4; // clusters, whose products do not wait for each other
    for (size_t first = 0; first < job.clusters; first += Lanes)
    {
        // What takes a cluster from one vector of frequencies to the next.
        Singles leaps[2];
        const Singles leap[]{*reinterpret_cast<const Floats*>(job.steps + first) * float{Lanes}};
        SetPhasors<float>(leap, leaps, leaps + 1);
        const size_t last = (job.clusters < first + Lanes ? job.clusters : first + Lanes) - 1;
        for (size_t start = first; start <= last; start += tile)
        {
            size_t c[tile]; // of which the last may come again
            Singles turns[tile];
            MAMP_UNROLL
            for (size_t t = 0; t < tile; ++t)
            {
                c[t] = start + t < last ? start + t : last;
                turns[t] = job.turns[c[t]] + job.steps[c[t]] * ramp;
            }
            Singles real[tile];
            Singles imag[tile];
            SetPhasors<float>(turns, real, imag);
            for (size_t v = 0; v < job.frequencies / Lanes; ++v)
            {
                Floats* out =
                    reinterpret_cast<Floats*>(job.table) + 8 * (v / 4) * job.clusters + 2 * (v % 4);
                MAMP_UNROLL
                for (size_t t = 0; t < tile; ++t)
                {
                    out[8 * c[t]] = real[t];
                    out[8 * c[t] + 1] = imag[t];
                    const float x = leaps[0][c[t] - first];
                    const float y = leaps[1][c[t] - first];
                    const Singles next = real[t] * x - imag[t] * y;
                    imag[t] = real[t] * y + imag[t] * x;
                    real[t] = next;
                }
            }
        }
    }
}

/** Sum `Tile` vectors of gains over the elements, by the weights' real and imaginary parts apart.
 */
template <uint32_t Lanes, size_t Tile>
MAMP_KERNEL void
Weigh(const HearJob& job, const float* gains, const float* w, float* sums)
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t width = size_t{2} * job.stride;
    Floats real[Tile] = {};
    Floats imag[Tile] = {};
    for (size_t n = 0; n < job.elements; ++n, gains += width)
    {
        MAMP_UNROLL
        for (size_t t = 0; t < Tile; ++t)
        {
            real[t] += reinterpret_cast<const Floats*>(gains)[t] * w[2 * n];
            imag[t] += reinterpret_cast<const Floats*>(gains)[t] * w[2 * n + 1];
        }
    }
    MAMP_UNROLL
    for (size_t t = 0; t < Tile; ++t)
    {
        reinterpret_cast<Floats*>(sums)[t] = real[t];
        reinterpret_cast<Floats*>(sums + width)[t] = imag[t];
    }
}

/** Set a branch's response, real above imaginary parts, or add a later term's share to it. */
template <uint32_t Lanes>
MAMP_KERNEL void
AddTerm(const HearJob& job, size_t branch, size_t term, typename Vectors<Lanes>::Floats* response)
{
    using Floats = typename Vectors<Lanes>::Floats;
    // The clusters' complex pairs times the weights' real parts, and times their imaginary parts.
    const size_t width = size_t{2} * job.stride;
    float* byReal = job.scratch + size_t{2} * job.branches * job.frequencies;
    const float* byImag = byReal + width;
    const float* gains = job.gains + branch * job.allElements * width;
    const float* w = job.weights + 2 * term * job.elements;
    constexpr size_t tile = Lanes == MAX_LANES ? 3 : 6;
    size_t at = 0;
    for (; at + tile * Lanes <= width; at += tile * Lanes)
    {
        Weigh<Lanes, tile>(job, gains + at, w, byReal + at);
    }
    for (; at < width; at += MAX_LANES)
    {
        Weigh<Lanes, MAX_LANES / Lanes>(job, gains + at, w, byReal + at);
    }
    const size_t size = job.frequencies / Lanes;
    const Floats* table = reinterpret_cast<const Floats*>(job.table);
    const Floats* basis = reinterpret_cast<const Floats*>(job.basis) + term * size;
    const float* next = job.next + 2 * branch * job.allElements * job.stride;
    const float* const end = next + (term == 0 ? size_t{2} * job.elements * job.stride : 0);
    for (size_t first = 0; first < size; first += 4)
    {
        Floats real[4] = {};
        Floats imag[4] = {};
        for (size_t c = 0; c < size_t{2} * job.clusters; c += 2, table += 8)
        {
            // A large network's gains are read once a slot, so they must not push all else out of
            // the cache.
            for (int line = 0; line < 3 && next < end; ++line, next += MAX_LANES)
            {
                __builtin_prefetch(next, 0, 0);
            }
            const float x = byReal[c] - byImag[c + 1];
            const float y = byReal[c + 1] + byImag[c];
            MAMP_UNROLL
            for (size_t t = 0; t < 4; ++t)
            {
                real[t] += x * table[2 * t];
                imag[t] += x * table[2 * t + 1];
                real[t] -= y * table[2 * t + 1];
                imag[t] += y * table[2 * t];
            }
        }
        MAMP_UNROLL
        for (size_t t = 0; t < 4; ++t)
        {
            const size_t v = first + t;
            response[v] = term == 0 ? real[t] : response[v] + basis[v] * real[t];
            response[size + v] = term == 0 ? imag[t] : response[size + v] + basis[v] * imag[t];
        }
    }
}

template <uint32_t Lanes>
MAMP_KERNEL void
Hear(const HearJob job) // a copy, which no store can be taken to change
{
    using Floats = typename Vectors<Lanes>::Floats;
    const size_t size = job.frequencies / Lanes;
    Floats* responses = reinterpret_cast<Floats*>(job.scratch);
    const Floats* density = reinterpret_cast<const Floats*>(job.density);
    Floats* sums = reinterpret_cast<Floats*>(job.sums);
    for (size_t m = 0; m < job.branches; ++m)
    {
        Floats* own = responses + 2 * m * size;
        for (size_t term = 0; term < job.terms; ++term)
        {
            AddTerm<Lanes>(job, m, term, own);
        }
        for (size_t v = 0; v < size; ++v)
        {
            sums[v] += job.gain * density[v] * (own[v] * own[v] + own[size + v] * own[size + v]);
        }
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses): an attribute cannot be put in parentheses
#define MAMP_DEFINE_KERNELS(Name, Target, Lanes, Registers)                                        \
    Target void Rank##Name(RankJob& job)                                                           \
    {                                                                                              \
        Rank<Lanes, (Registers)*3 / 8>(job);                                                       \
    }                                                                                              \
    Target void Power##Name(const PowerJob& job)                                                   \
    {                                                                                              \
        Power<Lanes>(job);                                                                         \
    }                                                                                              \
    Target void Gram##Name(const GramJob& job)                                                     \
    {                                                                                              \
        Gram<Lanes, (Registers)*3 / 8>(job);                                                       \
    }                                                                                              \
    Target void Screen##Name(const ScreenJob& job)                                                 \
    {                                                                                              \
        Screen<Lanes, (Registers)*3 / 16>(job);                                                    \
    }                                                                                              \
    Target void Turn##Name(const PhasorJob& job)                                                   \
    {                                                                                              \
        Turn<Lanes>(job);                                                                          \
    }                                                                                              \
    Target void AddWaves##Name(const WaveJob& job)                                                 \
    {                                                                                              \
        AddWaves<Lanes>(job);                                                                      \
    }                                                                                              \
    Target void Sweep##Name(const SweepJob& job)                                                   \
    {                                                                                              \
        Sweep<Lanes>(job);                                                                         \
    }                                                                                              \
    Target void Tabulate##Name(const TableJob& job)                                                \
    {                                                                                              \
        Tabulate<Lanes>(job);                                                                      \
    }                                                                                              \
    Target void Hear##Name(const HearJob& job)                                                     \
    {                                                                                              \
        Hear<Lanes>(job);                                                                          \
    }                                                                                              \
    constexpr Kernels Name                                                                         \
    {                                                                                              \
#Name, Lanes, Rank##Name, Power##Name, Gram##Name, Screen##Name, AddWaves##Name,           \
            Turn##Name, Sweep##Name, Tabulate##Name, Hear##Name                                    \
    }

// NOLINTEND(bugprone-macro-parentheses)

MAMP_DEFINE_KERNELS(PORTABLE, , 4, 16);
#ifdef __x86_64__
MAMP_DEFINE_KERNELS(AVX2, [[gnu::target("avx2,fma")]], 8, 16);
MAMP_DEFINE_KERNELS(AVX512, [[gnu::target("avx512f,fma")]], 16, 32);
#endif

Kernels&
InUse()
{
    static Kernels kernels = GetSupportedKernels().front();
    return kernels;
}

} // namespace

const std::vector<Kernels>&
GetSupportedKernels()
{
    static const std::vector<Kernels> supported = [] {
        std::vector<Kernels> kernels;
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx512f"))
        {
            kernels.push_back(AVX512);
        }
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        {
            kernels.push_back(AVX2);
        }
#endif
        kernels.push_back(PORTABLE);
        return kernels;
    }();
    return supported;
}

const Kernels&
GetKernels()
{
    return InUse();
}

void
UseKernels(const Kernels& kernels)
{
    InUse() = kernels;
}

} // namespace ns3::mamp
