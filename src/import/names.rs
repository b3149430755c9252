//! What the name of a layer or a block says, in the usual CAD standards and languages.
//!
//! A listed word matches a whole word of the name, or its plural. A star stands for any letters.
//! The lists are tried in order, so S-SLAB-OPNG is an opening and S-COLS-TEXT is ignored.

use super::sheet::{Role, RoleHint};

/// Doors and windows, which are no openings in a slab.
const JOINERY: &str = "*door* *window* dr win wndw glaz* *fenster* tur turen tuer* porte porta \
    puerta* ventana* fenetre* finestr* janela* deur* drzwi okn* двер* окн* 门 窗";

/// Notes on the structure, and structure that does not carry this slab.
const NEVER: &str = "anno* *text* txt dim dimension* note* iden tag label* symb* mark* num number* \
    grid* axis axes achse* eje eixo asse assi raster* cota cote cotation bemass* beschrift* \
    defpoints ttlb title* legend* revision* cloud* section* sect detail* detl schedule* \
    rebar* rbar reinf* bewehr* armad* ferraill* stud tendon* load \
    demo demol* abbruch old footing* footer* ftg found* fndn fnd fundament* fondation* \
    zapata* ciment* pile stem partition* prht curtain* cwmg drywall* nonbearing nlb parapet* \
    fnsh finish* clad* insul* manhole* stramien* maatvoer* tekst* texto* testo testi \
    quot* osie opis wymiar* aks akslar* olcu* rutenett* stomlinj* trame malla fundering* fondazion* \
    fundac* wapening* tabiq* cloison* tramezz* divisori* trennw* leichtw* trockenbau* оси ось размер* текст* перегород* фундамент* 轴 軸 标注 文字 通り芯 寸法 基础 基礎 隔墙 치수";

const OPENING: &str = "open *opening* opng opg opn *void* hole* *shaft* shft pene* riser* sleeve* \
    cutout* *offnung* *oeffnung* *aussparung* *durchbruch* *schacht* tremie* reservation* hueco* \
    abertura* vazio* foro fori cavedi* sparing* vide trapgat* asola asole apertur* ouvertur* vao vaos \
    utsparing* udspar* ursparing* aukko* aukot prostup* otvor* bosluk* bosluğu nyilas* άνοιγμ* otwor* отверст* проем* 洞 開口 开口 개구";
const DROP: &str = "drop* thk capital* thicken* chapiteau* abaco* capitel* voute* капител* 柱帽";
const COLUMN: &str = "col clm clmn colm colmn *colum* rccol scol *pillar* pier post stanchion* \
    *stutze* *stuetze* saule* pfeiler* poteau* colonn* pilar* pilastr* coluna* kolom* kolon* \
    slup* sloup* pelare pilier* pijler* zuil* soporte* \
    soyle* sojle* pylv* oszlop* stalp* stup stupovi stlp* \
    υποστυλ* υποστύλ* стовп* عمود أعمدة اعمدة cột колон* 柱 기둥";
const BEAM: &str = "*beam* bm girder* downstand* *unterzug* unterzuge *trager* *balken* poutre* \
    viga* trave travi balk belk* kiris* balok *balk *bjelke* *bjaelke* palkki* palkit ligger* jacena* cinta nosnik* \
    pruvlak* podciag* gerenda* grind* greda grede δοκ* dầm балк* ригел* 梁 큰보 작은보";
const WALL: &str = "*wall* core *wand *wande *waende *wanden mauer* mur muro muri muur muren voile \
    pared* parede* paret* scian* stena steny duvar* vagg* vegg* vaeg* *seina* seinat muratur* setto setti pantalla* \
    alvenaria* refend* *muur *muren zed zdi zdivo zid zidovi ziduri perete pereti fal falak \
    perde* dinding* \
    masonry blockwork metselwerk* maconn* mampost* cerramiento* τοιχ* τοίχ* جدار جدران حائط tường стін* стен* 墙 牆 壁 벽";
const SLAB: &str = "*slab* slb eos deck *decke decken* *platte dalle plancher losa forjado laje \
    solai* solett* vloer* strop* doseme* losas suelo placa impalcat* dekke daek bjalklag* \
    *laatta* valipohja* deska desky plyta fodem* planse* ploca πλακ* πλάκ* بلاطة pelat плит* перекрыт* 板 スラブ 슬래브";

/// Openings, unless the name also says what stands round them.
const WELL: &str = "lift elevator* aufzug* ascens* builderswork* bwic лифт*";

/// Whatever else a plan shows.
const OTHER: &str = "furn* mobil* meuble* mobel* moebel* equip* eqpm fixt* case casework sanit* \
    plumb* toilet* wc elec* simplify* lite hvac mech* pipe* ductwork ceil* clng *stair* strs treppe* \
    escal* hral handrail* rail* *tree* plant* plnt arbol* arbre* arbust* baum* veget* landscap* \
    *site* topo* road* street* park* car fence* prop property plot lot north* \
    frame border* sheet* rahmen cartouche viewport* vport* room* raum* area* space* zone* \
    flooring paving tile* level* levl nivel* header* lintel* temp xref image* logo* мебел* 家具";

/// Concrete, with no word for the kind of member.
const CONCRETE: &str = "conc concrete rc rcc *beton* betong* hormig* concreto calcestr* cls betao stb zelbet* \
    *бетон* жб 混凝土 砼 躯体";
const DUCT: &str = "duct gaine ducto conducto cavedio leiding*";

const OUTLINE: &str = "*outline* otln floor flor flr roof *footprint* edge perim* boundary contour* \
    contorno* umriss* kontur* projection* proyecc* projec* overhang* piso pavimento sol gulv golv* lattia* podlah* \
    podlog* etage geschoss* balcon* balkon* контур*";

/// Lower case, with the accents taken off the letters that the lists spell without them.
fn folded(name: &str) -> String {
    const PLAIN: [(&str, char); 14] = [
        ("àáâãäåąă", 'a'),
        ("çćč", 'c'),
        ("èéêëęě", 'e'),
        ("ìíîïı", 'i'),
        ("ł", 'l'),
        ("òóôõöøő", 'o'),
        ("śşšș", 's'),
        ("ùúûüůű", 'u'),
        ("ñńň", 'n'),
        ("ř", 'r'),
        ("țţť", 't'),
        ("ý", 'y'),
        ("żźž", 'z'),
        ("ё", 'е'),
    ];
    let plain = |c: char| PLAIN.iter().find(|pair| pair.0.contains(c)).map_or(c, |pair| pair.1);
    name.to_lowercase().replace('ß', "ss").replace('æ', "ae").chars().map(plain).collect()
}

/// The words of a name, without that of the external drawing that it came from.
fn words(name: &str) -> Vec<String> {
    let own = name.rsplit(['$', '|']).next().unwrap_or(name);
    let name = folded(own);
    name.split(|c: char| !c.is_alphabetic()).filter(|w| !w.is_empty()).map(String::from).collect()
}

fn has(words: &[String], list: &str) -> bool {
    let matches = |listed: &str, word: &str| {
        let stem = listed.trim_matches('*');
        // Chinese, Japanese and Korean names have no spaces between words.
        let is_unspaced = stem.starts_with(|c: char| c >= '\u{3000}');
        match (listed.starts_with('*') || is_unspaced, listed.ends_with('*') || is_unspaced) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem || word.strip_suffix('s') == Some(stem),
        }
    };
    list.split(' ').any(|listed| words.iter().any(|word| matches(listed, word)))
}

/// Whether a name has one of a list's words.
pub fn mentions(name: &str, list: &str) -> bool {
    has(&words(name), list)
}

pub fn is_joinery(name: &str) -> bool {
    has(&words(name), JOINERY)
}

pub fn role_hint(name: &str) -> RoleHint {
    let words = words(name);
    let has = |list: &str| has(&words, list);
    let lists = [
        (JOINERY, Role::Ignore),
        (NEVER, Role::Ignore),
        (OPENING, Role::Opening),
        (DROP, Role::Drop),
        (COLUMN, Role::Column),
        (BEAM, Role::Beam),
        (WALL, Role::Wall),
        (SLAB, Role::Slab),
        (OTHER, Role::Ignore),
        (WELL, Role::Opening),
    ];
    RoleHint::Is(match lists.into_iter().find(|list| has(list.0)).map(|list| list.1) {
        Some(Role::Opening) if has("*wall* *wand* mur muro") => Role::Ignore,
        Some(Role::Column) if has("head cap kopf *kopf") => Role::Drop,
        // Only what is under the slab, and reaches it, can carry it.
        Some(Role::Column | Role::Wall) if has("above abov over low non nicht*") => Role::Ignore,
        Some(Role::Column) if has("base pad plinth*") => Role::Ignore,
        Some(Role::Slab)
            if has("step fold recess* joint* join rebate* setdown* down depress* sunk*") =>
        {
            Role::Ignore
        }
        // These may show the slab, but a layer that plainly names it comes first.
        Some(Role::Slab) if has("over above abov hatch* patt* fill frame border*") => {
            return RoleHint::Outline;
        }
        Some(role) => role,
        // Layers that start with M are the mechanical engineer's, whose ducts run under the slab.
        None if has(DUCT) && has("m") => Role::Ignore,
        None if has(DUCT) => return RoleHint::Duct,
        None if has(OUTLINE) => return RoleHint::Outline,
        None if has(CONCRETE) => return RoleHint::Concrete,
        None => return RoleHint::Unknown,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_roles_in_any_case() {
        let named = [
            (Role::Slab, "S-SLAB|SlabEdge|Decke|Site$0$S-SLAB|楼板|Slab boundary"),
            (Role::Opening, "S-SLAB-OPNG|Stair void|Deckendurchbruch|Trémies|A-FLOR-OPNG"),
            (Role::Column, "S-COLS|COL5|Stützen|S-COLS-HATCH|Колонны|Pilares|Columns below"),
            (
                Role::Wall,
                "A-WALL|Außenwände|Shear walls|Muros|wall high|Muratura|Vegger|Seinät|Zdivo|Pereți",
            ),
            (Role::Beam, "S-BEAM|Slab edge beams|Unterzüge"),
            (Role::Drop, "S-SLAB-DROP|Column heads"),
            (
                Role::Ignore,
                "S-COLS-IDEN|Column grid|A-DOOR|Wall openings|Columns above|S-FNDN|Stramien|Cloisons|M-DUCT",
            ),
        ];
        for (role, names) in named {
            for name in
                names.split('|').flat_map(|n| [n.into(), n.to_uppercase(), n.to_lowercase()])
            {
                assert_eq!(role_hint(&name), RoleHint::Is(role), "{name}");
            }
        }
        assert_eq!(role_hint("A-FLOR"), RoleHint::Outline);
        assert_eq!(role_hint("S-CONC"), RoleHint::Concrete);
        assert_eq!(role_hint("Service ducts"), RoleHint::Duct);
        for name in ["0", "Colour 7", "Protocol", "Whole"] {
            assert_eq!(role_hint(name), RoleHint::Unknown, "{name}");
        }
    }
}
