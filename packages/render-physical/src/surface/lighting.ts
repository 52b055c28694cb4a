/**
 * `opticsOf` shares out the light that falls on a surface: what its coat reflects, what the base under that reflects,
 * and of the rest what is scattered on this side, on the far side, or passed on. The shares add up to 1 at most.
 */
const OPTICS = `
  struct Optics {
    float roughness, edgeOn, coatRoughness, coatAlbedo;
    vec3 headOn, once, albedo, scattered, scatteredBehind, passed;
  };

  Optics opticsOf(Surface s) {
    Optics o;
    vec3 base = toLinear(max(s.color, 0.0)), plain = vec3(headOnOf(s.ior)), metal = min(base, 1.0);
    float metalness = clamp(s.metalness, 0.0, 1.0), seen = clamp(dot(s.normal, s.toCamera), 0.0, 1.0), plainEdge = 1.0;
    o.roughness = widened(clamp(s.roughness, 0.0, 1.0), normalVariances.x);
    o.coatAlbedo = o.coatRoughness = 0.0;
    #ifdef PHYSICAL_LAYERS
      plainEdge = specularLayer.a;
      plain = min(plain * specularLayer.rgb, 1.0) * plainEdge;
      if (film.x > 0.0 && film.z > 0.0) {
        vec3 filmed = filmHeadOn(mix(plain, metal, metalness), seen, film.y, film.z);
        plain = mix(plain, filmed, film.x);
        metal = mix(metal, filmed, film.x);
        plainEdge = mix(plainEdge, 1.0, film.x);
      }
      o.coatRoughness = widened(clamp(coat.y, 0.0, 1.0), normalVariances.y);
      vec2 coatShares = reflectedShares(o.coatRoughness, clamp(dot(coatNormal, s.toCamera), 0.0, 1.0));
      o.coatAlbedo = coat.x * onceReflected(coatShares, vec3(COAT_HEAD_ON), 1.0).r;
    #endif
    vec2 shares = reflectedShares(o.roughness, seen);
    vec3 plainAlbedo = albedoOf(shares, plain, plainEdge);
    o.headOn = mix(plain, metal, metalness);
    o.edgeOn = mix(plainEdge, 1.0, metalness);
    o.once = onceReflected(shares, o.headOn, o.edgeOn);
    o.albedo = mix(plainAlbedo, albedoOf(shares, metal, 1.0), metalness);
    float entering = (1.0 - metalness) * max(1.0 - max(plainAlbedo.r, max(plainAlbedo.g, plainAlbedo.b)), 0.0);
    o.passed = base * entering * s.transmission;
    o.scattered = base * entering * (1.0 - s.transmission);
    #ifdef PHYSICAL_LAYERS
      o.scattered *= 1.0 - translucency.a;
      o.scatteredBehind = translucency.rgb * translucency.a * entering * (1.0 - s.transmission);
    #endif
    return o;
  }`;

/**
 * A rough reflection leans from the mirror's direction toward the normal. Light that has bounced between facets has lost
 * its direction. Occlusion hides less of a sharp reflection that is seen head on, after Lagarde and de Rousiers (2014).
 */
const SURROUNDINGS = `
  vec3 reflectionOf(vec3 normal, vec3 toCamera, float roughness) {
    float alpha = roughness * roughness, seen = clamp(dot(normal, toCamera), 0.0, 1.0);
    float open = clamp(pow(seen + occlusion + 1e-6, exp2(-16.0 * roughness - 1.0)) - 1.0 + occlusion, 0.0, 1.0);
    return (environmentLight(mix(reflect(-toCamera, normal), normal, alpha * alpha), roughness) + linearAmbient) * open;
  }

  vec3 fromSurroundings(Surface s, Optics o) {
    vec3 sum = o.once * reflectionOf(s.normal, s.toCamera, o.roughness);
    sum += (o.scattered + o.albedo - o.once) * (environmentLight(s.normal, 1.0) + linearAmbient) * occlusion;
    #ifdef PHYSICAL_LAYERS
      if (translucency.a > 0.0) sum += o.scatteredBehind * (environmentLight(-s.normal, 1.0) + linearAmbient) * occlusion;
    #endif
    return sum;
  }`;

/**
 * A highlight is brightened by the light that bounces between facets, after Turquin (2019). Highlights go in
 * `s.highlight`, as Blinn-Phong's do, for whichever later hook treats them apart.
 */
const SHADE = `
  void shadePhysically(inout Surface s) {
    Optics o = opticsOf(s);
    vec3 soft = fromSurroundings(s, o) + toLinear(s.emissive), sharp = vec3(0), onCoat = vec3(0), toLight;
    for (int i = 0; i < entityLightCount; i++) {
      vec3 arriving = linearLights[i] * lightReaching(i, s, toLight), halfway = unitOrZero(toLight + s.toCamera);
      float facing = dot(s.normal, toLight), edge = grazing(dot(halfway, toLight));
      soft += arriving * o.scattered * max(facing, 0.0);
      sharp += arriving * mix(o.headOn, vec3(o.edgeOn), edge) * highlight(o.roughness, s.normal, s.toCamera, toLight, halfway);
      #ifdef PHYSICAL_LAYERS
        soft += arriving * o.scatteredBehind * max(-facing, 0.0);
        onCoat += arriving * coat.x * mix(COAT_HEAD_ON, 1.0, edge) * highlight(o.coatRoughness, coatNormal, s.toCamera, toLight, halfway);
      #endif
    }
    soft *= 1.0 - o.coatAlbedo;
    sharp *= (1.0 - o.coatAlbedo) * (o.albedo + 1e-6) / (o.once + 1e-6);
    #ifdef PHYSICAL_LAYERS
      if (coat.x > 0.0) soft += o.coatAlbedo * reflectionOf(coatNormal, s.toCamera, o.coatRoughness);
    #endif
    s.color = toOpenSrgb(soft);
    s.highlight = toOpenSrgb(soft + sharp + onCoat) - s.color;
    s.emissive = vec3(0);
    s.passed = o.passed * (1.0 - o.coatAlbedo);
  }`;

export const LIGHTING = `
  const float COAT_HEAD_ON = 0.04;
  ${OPTICS}
  ${SURROUNDINGS}
  ${SHADE}`;
